// The leaf rules of Ytterlid and Shellshear, which keep a few triangles together for a SIMD test
// where that costs little pruning.
#pragma once

#include <optional>

#include "proximity/binary/splits/axis_split.hpp"

namespace pluck::accel {

/// What decides about a group that is small enough for a leaf.
enum class LeafHeuristic {
    no_split,
    area_split,    ///< It stays whole if its children's areas add up to more than its own.
    volume_split,  ///< Likewise for volumes.
    chain_split,   ///< A leaf is one chain of triangles that share corners.
    edge_split,    ///< Likewise for edges.
};

struct SimdLeaves {
    std::uint32_t max_size = 4;
    LeafHeuristic heuristic = LeafHeuristic::chain_split;

    std::optional<Split<RssRule::Group>> divide(RssRule& rule, const RssRule::Group& group) const;
};

}  // namespace pluck::accel
