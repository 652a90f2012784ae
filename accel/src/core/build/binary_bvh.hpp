// What the builder produces, and every layout starts from.
#pragma once

#include <concepts>
#include <cstdint>
#include <vector>

namespace pluck::accel {

/// No leaf is further than this from the root, so a traversal's stack can have a fixed size.
inline constexpr int max_tree_depth = 60;

/// What the builder and the collapse need of a bounding volume. Each traversal asks for its own
/// tests.
template <class V>
concept Volume = std::semiregular<V>;

template <Volume V>
struct BinaryNode {
    static constexpr std::uint8_t leaf_axis = 3;

    V volume;
    /// A leaf's first entry in `order`, or the first of an inner node's two adjacent children.
    std::uint32_t first = 0;
    /// The number of primitives in a leaf. Zero only where a split rule allows empty leaves.
    std::uint32_t count : 24 = 0;
    /// An inner node's first child lies towards the negative end of this axis.
    std::uint32_t axis : 8 = leaf_axis;

    bool is_leaf() const { return axis == leaf_axis; }
};

template <Volume V>
struct BinaryBvh {
    /// The root comes first. The builder puts children after their parent.
    std::vector<BinaryNode<V>> nodes;
    /// Primitive ids, leaf by leaf. Spatial splits repeat some and leave unused gaps.
    std::vector<std::uint32_t> order;
    /// No leaf is further than this from the root.
    int depth = max_tree_depth;
};

}  // namespace pluck::accel
