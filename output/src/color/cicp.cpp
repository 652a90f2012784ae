// The coding-independent code points of ITU-T H.273, by which PNG names the colour spaces of video.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "color/color_space.hpp"

namespace pluck::output {
namespace {

using Transfer = float (*)(float);

float bt709_to_linear(float code) {
    return code < 0.081f ? code / 4.5f : std::pow((code + 0.099f) / 1.099f, 1 / 0.45f);
}

/// SMPTE ST 2084.
float pq_to_linear(float code) {
    constexpr double peak_nits = 10000, white_nits = 203;
    const double power = std::pow(code, 32.0 / 2523);
    const double ratio = std::max(power - 107.0 / 128, 0.0) / (2413.0 / 128 - 2392.0 / 128 * power);
    return static_cast<float>(std::pow(ratio, 8192.0 / 1305) * peak_nits / white_nits);
}

/// Hybrid log-gamma, as light in the scene. White has the code 0.75.
float hlg_to_linear(float code) {
    const auto light = [](float v) {
        return v <= 0.5f ? v * v / 3
                         : (std::exp((v - 0.55991073f) / 0.17883277f) + 0.28466892f) / 12;
    };
    return light(code) / light(0.75f);
}

Transfer cicp_transfer(int code_point) {
    switch (code_point) {
        case 1:
        case 6:
        case 14:
        case 15:
            return bt709_to_linear;
        case 4:
            return [](float code) { return std::pow(code, 2.2f); };
        case 5:
            return [](float code) { return std::pow(code, 2.8f); };
        case 8:
            return [](float code) { return code; };
        case 13:
            return srgb_to_linear;
        case 16:
            return pq_to_linear;
        case 18:
            return hlg_to_linear;
        default:
            return nullptr;
    }
}

std::optional<Primaries> cicp_primaries(int code_point) {
    switch (code_point) {
        case 1:
            return srgb_primaries;
        case 9:  // BT.2020
            return Primaries{{0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}, d65};
        case 12:  // Display P3
            return Primaries{{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}, d65};
        default:
            return std::nullopt;
    }
}

}  // namespace

ColorSpace cicp_color_space(int primaries, int transfer, bool full_range) {
    const Transfer curve = cicp_transfer(transfer);
    const std::optional<Primaries> gamut = cicp_primaries(primaries);
    if (curve == nullptr || !gamut) {
        return {.assumption = fmt::format(
                    "its colour space (cICP primaries {}, transfer {}) is unknown; sRGB is assumed",
                    primaries, transfer)};
    }
    ColorSpace space;
    space.set_primaries(*gamut);
    if (curve == srgb_to_linear && full_range) return space;
    space.transfer = [curve, full_range](float code, int) {
        // Video's narrow range has black at 16 of 255, and white at 235.
        return curve(full_range ? code : std::clamp((code * 255 - 16) / 219, 0.0f, 1.0f));
    };
    return space;
}

}  // namespace pluck::output
