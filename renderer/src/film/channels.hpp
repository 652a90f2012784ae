// Where each quantity lies among a pixel's sums. Checkpoints and shards store them in this order.
#pragma once

namespace pluck::film_channel {

inline constexpr int color = 0;  ///< Red, green and blue.
inline constexpr int coverage = color + 3;
inline constexpr int count_without_guides = coverage + 1;

inline constexpr int albedo = count_without_guides;
inline constexpr int normal = albedo + 3;
inline constexpr int depth = normal + 3;
inline constexpr int count_with_guides = depth + 1;

/// A film with variance has these after the others, and they count from there. See variance.hpp.
inline constexpr int squares = 0, first_half = 1;
inline constexpr int count_of_variance = 2;

}  // namespace pluck::film_channel
