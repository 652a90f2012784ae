// What a region says for a change. Everything here adds up, so that large regions cost no more
// than small ones.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "change/grid.hpp"

namespace pluck::output::change {

inline constexpr int block_side = 4;

/// Changes below this share of the level are ignored, however many pixels attest to them.
inline constexpr double least_change = 0.0025;

/// A self-normalised sum. If its terms are independent and as likely to be x as -x, Hoeffding's
/// inequality bounds the chance that `z` exceeds t by 2 exp(-t^2 / 2), however heavy their tails.
struct SignedSum {
    double sum = 0, squares = 0, count = 0;

    void add(double term) { *this += {term, term * term, 1}; }
    void operator+=(const SignedSum& other) {
        sum += other.sum;
        squares += other.squares;
        count += other.count;
    }

    /// In standard deviations, once `allowance` is taken evenly from the terms, which never raises
    /// it.
    double z(double allowance = 0) const {
        const double rest = std::abs(sum) - allowance;
        if (rest <= 0) return 0;
        return rest / std::sqrt(std::max(squares - sum * sum / count, 0.0) + rest * rest / count);
    }
};

/// What may make one image seem too dark when its noise is not the other's.
struct Shortfall {
    double firefly = 0;  ///< The brightest one nearby.
    double clipped = 0;  ///< What its pixels at white may have lost.
};

struct Evidence {
    /// Of the differences. Unbiased, but a firefly drowns it.
    SignedSum plain;
    /// Of the differences in units of their block's median size, and limited. It shrugs off
    /// fireflies, but is biased unless the images are equally noisy.
    SignedSum robust;
    /// Positive where the image is the rougher, and negative where the reference is.
    SignedSum roughness;
    /// Likewise, a vote for each firefly.
    SignedSum fireflies;
    /// `least_change` in the units of `plain` and `robust`.
    double plain_margin = 0, robust_margin = 0;
    /// The most that rounding to eight bits can add to `plain`.
    double rounding = 0;
    /// The reference's sum.
    double level = 0;
    /// Of the image, and of the reference.
    std::array<Shortfall, 2> shortfalls;

    void operator+=(const Evidence& other);

    bool is_equally_noisy() const {
        constexpr double plainly_unequal = 3.5;
        return std::max(roughness.z(), fireflies.z()) < plainly_unequal;
    }
};

/// One entry for each block of `block_side` pixels a side.
Grid<Evidence> gather_evidence(const Planes& planes);

}  // namespace pluck::output::change
