// The binary BVHs of axis-aligned boxes that all ray layouts are made from. Their boxes are not
// padded.
#pragma once

#include <pluck/accel/ray_tree.hpp>

#include "core/build/binary_bvh.hpp"

namespace pluck::accel {

using BoxBvh = BinaryBvh<Box3f>;

/// The most triangles in a leaf of the SAH builders, and of any builder for a wide layout.
inline constexpr std::uint32_t simd_leaf_size = 4;

inline bool is_wide(Traversal traversal) {
    return traversal == Traversal::wide || traversal == Traversal::compact;
}

BoxBvh build_box_bvh(const Mesh& mesh, const RayTreeOptions& options);

/// One box to a leaf, by the surface area heuristic.
BoxBvh build_box_bvh(std::span<const Box3f> boxes);

}  // namespace pluck::accel
