// Fitting radiance into the range of a display. Any number of threads may do so at once.
#pragma once

#include <pluck/output/image.hpp>

namespace pluck {

enum class ToneCurve {
    clamp,     ///< Values up to 1 stay as they are; brighter ones are cut off.
    reinhard,  ///< Luminance L becomes L / (1 + L). Gentle, and low in contrast.
    aces,      ///< Narkowicz's fit to the ACES film curve: more contrast, soft highlights.
};

struct ToneOptions {
    /// In stops: colours are multiplied by 2 to this power before the curve.
    float exposure = 0;
    ToneCurve curve = ToneCurve::clamp;
};

/// The image with its colours brought into [0, 1], still linear. Alpha is kept.
Image tone_map(Image image, const ToneOptions& options = {});

}  // namespace pluck
