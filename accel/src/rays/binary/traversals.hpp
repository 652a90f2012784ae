// Mahovsky's five traversals of a ray through a binary BVH of axis-aligned boxes.
#pragma once

#include <pluck/accel/ray_tree.hpp>

#include "core/build/binary_bvh.hpp"

namespace pluck::accel {

using BoxNode = BinaryNode<Box3f>;

/// What is known about one ray so far, shared by the traversals of the instances it passes through.
struct BinaryRayState {
    /// Until there is a hit, a miss whose t is the ray's `t_max`.
    Hit best;
    RayCost cost;
};

/// Tests the triangles or instances in a leaf.
class LeafVisitor {
public:
    /// May improve the ray's best hit. Returns true to end the traversal.
    virtual bool visit(const BoxNode& leaf) = 0;

protected:
    ~LeafVisitor() = default;
};

/// Visits each leaf whose box a traceable ray meets no later than the best hit. Returns true if the
/// visitor ended it.
using BinaryTraversal = bool (*)(const BoxNode* nodes, const Ray& ray, BinaryRayState& state,
                                 LeafVisitor& leaves);

/// A traversal, and a copy of it that also counts its box tests.
struct BinaryTraversals {
    BinaryTraversal plain, counting;
};

/// Throws InputError unless `traversal` is one of the five.
BinaryTraversals binary_traversals(Traversal traversal);

}  // namespace pluck::accel
