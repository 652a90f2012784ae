#include "color/color_space.hpp"

#include <ImathMatrix.h>

#include <cmath>

namespace pluck::output {
namespace {

// Imath multiplies a row vector by a matrix, so each matrix here is the transpose of the books'.
using Imath::M33d;
using Imath::V3d;

V3d tristimulus(Chromaticity point) {
    return {point.x, point.y, 1 - point.x - point.y};
}

V3d white_of(const Primaries& primaries) {
    return tristimulus(primaries.white) / primaries.white.y;
}

M33d diagonal(const V3d& v) {
    return {v.x, 0, 0, 0, v.y, 0, 0, 0, v.z};
}

/// Not finite if the primaries span no triangle.
M33d rgb_to_xyz(const Primaries& primaries) {
    const V3d r = tristimulus(primaries.red), g = tristimulus(primaries.green),
              b = tristimulus(primaries.blue), white = white_of(primaries);
    const V3d weights = V3d(white.dot(g % b), white.dot(b % r), white.dot(r % g)) / r.dot(g % b);
    return diagonal(weights) * M33d(r.x, r.y, r.z, g.x, g.y, g.z, b.x, b.y, b.z);
}

M33d bradford_adaptation(const V3d& from, const V3d& to) {
    const M33d cones(0.8951, -0.7502, 0.0389, 0.2664, 1.7135, -0.0685, -0.1614, 0.0367, 1.0296);
    return cones * diagonal((to * cones) / (from * cones)) * cones.inverse();
}

}  // namespace

void ColorSpace::set_gamma(double gamma) {
    if (!(gamma > 0.01 && gamma < 100)) {
        assumption = "its gamma is impossible, and is taken for sRGB's";
    } else if (std::abs(gamma - 2.2) > 0.03) {
        transfer = [gamma](float code, int) { return static_cast<float>(std::pow(code, gamma)); };
    }
}

void ColorSpace::set_primaries(const Primaries& primaries) {
    // XYZ values are absolute: their nominal white is not that of any light.
    const bool is_xyz = primaries.red.x == 1 && primaries.green.y == 1;
    const V3d white = white_of(is_xyz ? srgb_primaries : primaries);
    const M33d to_srgb = rgb_to_xyz(primaries) *
                         bradford_adaptation(white, white_of(srgb_primaries)) *
                         rgb_to_xyz(srgb_primaries).inverse();
    // Profiles of sRGB itself differ by this much.
    constexpr double rounding = 0.003, largest_entry = 100;
    if (!to_srgb.equalWithAbsError(M33d(), largest_entry)) {
        assumption = "its primaries are impossible, and are taken for sRGB's";
    } else if (!to_srgb.equalWithAbsError(M33d(), rounding)) {
        const Imath::M33f m(to_srgb);
        const auto image_of = [&](int i) { return Rgb{m[i][0], m[i][1], m[i][2]}; };
        matrix = ColorMatrix{{image_of(0), image_of(1), image_of(2)}};
    }
}

}  // namespace pluck::output
