// ICC profiles, through Little CMS.
#include <lcms2.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "color/color_space.hpp"

namespace pluck::output {
namespace {

using ToneCurves = std::array<const cmsToneCurve*, 3>;

/// Within half a step of eight bits.
bool is_srgb_curve(const cmsToneCurve* curve) {
    for (int code = 0; code < 256; code += 5) {
        const float again = 255 * linear_to_srgb(cmsEvalToneCurveFloat(curve, code / 255.0f));
        if (!(std::abs(again - static_cast<float>(code)) < 0.5f)) return false;
    }
    return true;
}

/// A profile's colorants are adapted to D50, and add up to it.
std::optional<Primaries> colorants_of(cmsHPROFILE profile) {
    std::array<cmsCIEXYZ, 4> xyz{};
    int count = 0;
    for (const auto tag : {cmsSigRedColorantTag, cmsSigGreenColorantTag, cmsSigBlueColorantTag}) {
        const auto* colorant = static_cast<const cmsCIEXYZ*>(cmsReadTag(profile, tag));
        if (colorant == nullptr) return std::nullopt;
        xyz[count++] = *colorant;
        xyz[3] = {xyz[3].X + colorant->X, xyz[3].Y + colorant->Y, xyz[3].Z + colorant->Z};
    }
    const auto point = [&](int i) {
        const double sum = xyz[i].X + xyz[i].Y + xyz[i].Z;
        return Chromaticity{xyz[i].X / sum, xyz[i].Y / sum};
    };
    return Primaries{point(0), point(1), point(2), point(3)};
}

}  // namespace

ColorSpace icc_color_space(std::string_view profile) {
    cmsHPROFILE handle =
        cmsOpenProfileFromMem(profile.data(), static_cast<cmsUInt32Number>(profile.size()));
    if (handle == nullptr) return {.assumption = "its ICC profile is damaged; sRGB is assumed"};
    const std::shared_ptr<void> owner(handle, cmsCloseProfile);

    const bool is_grey = cmsGetColorSpace(handle) == cmsSigGrayData;
    const auto curve = [&](cmsTagSignature tag) {
        return static_cast<const cmsToneCurve*>(
            cmsReadTag(handle, is_grey ? cmsSigGrayTRCTag : tag));
    };
    const ToneCurves curves{curve(cmsSigRedTRCTag), curve(cmsSigGreenTRCTag),
                            curve(cmsSigBlueTRCTag)};
    const std::optional<Primaries> primaries = is_grey ? srgb_primaries : colorants_of(handle);
    if (!primaries || std::ranges::count(curves, nullptr) > 0) {
        return {.assumption = "its ICC profile is not one of curves and a matrix; sRGB is assumed"};
    }

    ColorSpace space;
    space.set_primaries(*primaries);
    if (!std::ranges::all_of(curves, is_srgb_curve)) {
        space.transfer = [owner, curves](float code, int channel) {
            const float linear = cmsEvalToneCurveFloat(curves[channel], code);
            return linear > 0 ? std::min(linear, 1.0f) : 0;
        };
    }
    return space;
}

}  // namespace pluck::output
