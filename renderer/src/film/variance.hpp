// The two sums that a film with variance adds to each pixel, and what they tell.
//
// The sum of squares gives a steady estimate, but takes the samples for independent, which
// stratified ones are not. The difference between two halves of the samples is erratic in any one
// pixel, and nearly right on average.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <span>

#include "film/channels.hpp"

namespace pluck::renderer {

/// The first half is samples 0, 2, 4-5, 8-11, 16-23 and so on: of those from each power of two to
/// the next, the earlier ones. Both halves are thus made of long runs, each stratified in itself.
constexpr bool is_in_first_half(unsigned sample) {
    return sample == 0 || sample - std::bit_floor(sample) < std::bit_floor(sample) / 2;
}

/// How many of the first `samples`, at least two, are in the first half.
constexpr unsigned first_half_size(unsigned samples) {
    return std::min(samples - std::bit_floor(samples) / 2, std::bit_floor(samples));
}

/// Reads a pixel's sums, from a film with variance and at least two samples.
class PixelMoments {
public:
    PixelMoments(std::span<const double> sums, int samples) : samples_(samples) {
        const double* color = &sums[film_channel::color];
        const auto extra = sums.last<film_channel::count_of_variance>();
        mean_ = {color[0] / samples, color[1] / samples, color[2] / samples};
        mean_square_ = extra[film_channel::squares] / samples;
        half_size_ = static_cast<double>(first_half_size(samples)) / samples;
        const double total = color[0] + color[1] + color[2];
        half_light_ = total > 0 ? extra[film_channel::first_half] / total : half_size_;
    }

    const std::array<double, 3>& mean() const { return mean_; }

    /// The variance of the mean, summed over red, green and blue, if samples were independent.
    double sample_variance() const {
        const double square = mean_[0] * mean_[0] + mean_[1] * mean_[1] + mean_[2] * mean_[2];
        return std::max(mean_square_ - square, 0.0) / (samples_ - 1);
    }

    /// The variance of the mean brightness over its square, from the two halves.
    double relative_half_variance() const {
        const double excess = half_light_ - half_size_;
        return excess * excess / (half_size_ * (1 - half_size_));
    }

    /// The mean of the darker half over the mean of all.
    double darker_half_share() const {
        return std::min(half_light_ / half_size_, (1 - half_light_) / (1 - half_size_));
    }

private:
    int samples_;
    std::array<double, 3> mean_;
    double mean_square_;
    /// The first half's shares of the samples, and of the light.
    double half_size_, half_light_;
};

}  // namespace pluck::renderer
