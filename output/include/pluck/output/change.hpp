// Telling a change from Monte Carlo noise. Any number of threads may do so at once.
#pragma once

#include <pluck/output/flip.hpp>
#include <pluck/output/image.hpp>

namespace pluck {

/// The strongest evidence that two renders converge to different pictures.
struct Change {
    /// That evidence as a multiple of what noise may account for. Infinite for a NaN, or an
    /// infinity that only one image has.
    double score = 0;
    int x = 0, y = 0, width = 0, height = 0;  ///< Its rectangle, from the top left.
    int channel = 0;                          ///< Red, green, blue or alpha, from 0.
    double relative = 0;  ///< About how much brighter the image is there: 0.02 is 2%.
    /// Neighbouring pixels differ alike, as after denoising, so the verdict is less sure.
    bool noise_is_smooth = false;
    /// The share of a typical region's light that is excused because the images are not equally
    /// noisy. A smaller change than this may have been missed.
    double excused = 0;

    bool found() const { return score > 1; }
};

inline constexpr double default_false_alarm_rate = 1e-4;

/// Compares two renders whose seeds, samplers or sample counts may differ. If they differ only in
/// their seeds, and each pixel has noise of its own, a change is found with a probability below
/// `false_alarm_rate`. Changes under 0.25% or of fewer than about 50 pixels pass for noise, except
/// in an image of under 64 pixels, where any difference is a change. Give `DynamicRange::low` if
/// either image was clipped at 1. Throws as `compare_images`, and for a rate outside (0, 1).
Change find_change(const Image& image, const Image& reference, DynamicRange range,
                   double false_alarm_rate = default_false_alarm_rate);

}  // namespace pluck
