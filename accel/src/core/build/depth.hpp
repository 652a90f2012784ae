// How deep a binary BVH is.
#pragma once

#include <algorithm>

#include "core/build/binary_bvh.hpp"

namespace pluck::accel {

template <Volume V>
int depth_below(const BinaryNode<V>* nodes, std::uint32_t index = 0) {
    if (nodes[index].is_leaf()) return 0;
    const std::uint32_t first = nodes[index].first;
    return 1 + std::max(depth_below(nodes, first), depth_below(nodes, first + 1));
}

}  // namespace pluck::accel
