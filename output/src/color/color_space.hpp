// What a file says its numbers mean, as the steps that lead from them to linear sRGB.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include <pluck/output/color.hpp>

namespace pluck::output {

struct ColorMatrix {
    /// What pure red, green and blue become.
    std::array<Rgb, 3> columns;

    Rgb operator()(Rgb color) const {
        return columns[0] * color.r + columns[1] * color.g + columns[2] * color.b;
    }
};

/// A point of the CIE 1931 chromaticity diagram.
struct Chromaticity {
    double x = 0, y = 0;
};

struct Primaries {
    Chromaticity red, green, blue, white;
};

inline constexpr Chromaticity d65{0.3127, 0.3290};
inline constexpr Primaries srgb_primaries{{0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}, d65};
/// Those that make red, green and blue stand for X, Y and Z.
inline constexpr Primaries xyz_primaries{{1, 0}, {0, 1}, {0, 0}, {1.0 / 3, 1.0 / 3}};

/// Default-constructed: sRGB. Each setter leaves it so if what it is given is sRGB up to rounding.
struct ColorSpace {
    /// From a channel's code, scaled to [0, 1], to linear light. Floats are linear without it.
    std::function<float(float code, int channel)> transfer;
    /// From linear light in the file's primaries to that in sRGB's.
    std::optional<ColorMatrix> matrix;
    /// For a person: what the file says that is not followed.
    std::string assumption;

    bool is_srgb() const { return !transfer && !matrix; }

    /// Light is the code to the power of `gamma`. 2.2 is how older formats say sRGB.
    void set_gamma(double gamma);
    /// The white point is brought to D65 by Bradford's transform.
    void set_primaries(const Primaries& primaries);
};

/// Follows a grey or RGB profile of curves and a matrix, which nearly all are.
ColorSpace icc_color_space(std::string_view profile);

/// By the code points of ITU-T H.273. HDR's reference white (ITU-R BT.2408) becomes 1.
ColorSpace cicp_color_space(int primaries, int transfer, bool full_range);

}  // namespace pluck::output
