// The layout of the default proximity BVH.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include <pluck/accel/mesh.hpp>

#include "core/geometry/corners.hpp"
#include "core/runtime/pages.hpp"
#include "proximity/volumes/oriented_box.hpp"

namespace pluck::accel {

template <std::size_t N>
Vec3f column(const float (&rows)[3][N], int lane) {
    return {rows[0][lane], rows[1][lane], rows[2][lane]};
}

template <std::size_t N>
void set_column(float (&rows)[3][N], int lane, Vec3f value) {
    rows[0][lane] = value.x;
    rows[1][lane] = value.y;
    rows[2][lane] = value.z;
}

/// Up to eight children, each in an oriented box, with a row of floats to each coordinate.
struct alignas(64) OrientedNode {
    static constexpr int width = 8;

    float center[3][width];
    float axes[3][3][width];
    float half_size[3][width];
    /// Says which of two boxes a traversal should open: positive for a node, 0 for a leaf, and
    /// negative for an empty slot. Those come last, and repeat the first child in every other row.
    float priority[width];
    /// An index into the tree's nodes or leaves.
    std::uint32_t child[width];
    /// A corner of one of the child's triangles, near its middle.
    float anchor[3][width];

    int count() const {
        return std::ranges::count_if(priority, [](float b) { return b >= 0; });
    }
    bool holds_leaf(int slot) const { return priority[slot] == 0; }

    [[gnu::always_inline]] Obb<float> box(int slot) const {
        return {column(center, slot),
                {column(axes[0], slot), column(axes[1], slot), column(axes[2], slot)},
                column(half_size, slot)};
    }
};

/// Up to four triangles. Spare lanes repeat the first, with `no_triangle` for an id.
struct alignas(32) OrientedLeaf {
    static constexpr int width = 4;

    float corners[3][3][width];
    std::uint32_t ids[width];

    Vec3f corner(int lane, int i) const { return column(corners[i], lane); }
    Corners triangle(int lane) const {
        return widened({corner(lane, 0), corner(lane, 1), corner(lane, 2)});
    }

    std::span<const std::uint32_t> triangles() const {
        constexpr std::uint32_t spare = ~0u;
        return {ids, std::size_t{1} + (ids[1] != spare) + (ids[2] != spare) + (ids[3] != spare)};
    }
};

static_assert(sizeof(OrientedNode) == 640 && sizeof(OrientedLeaf) == 160);

struct OrientedBvh {
    /// The first node has the root as its only child, so that every box is in a slot of some node.
    /// Children come after their parents.
    Pages<OrientedNode> nodes;
    Pages<OrientedLeaf> leaves;
    std::size_t node_count = 0, leaf_count = 0;
    int depth = 0;
    /// No corner is further than this from zero.
    double reach = 0;
};

/// The mesh must not be empty.
OrientedBvh build_oriented_bvh(const Mesh& mesh);

}  // namespace pluck::accel
