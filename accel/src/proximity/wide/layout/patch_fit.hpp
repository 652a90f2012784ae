// Fitting an oriented box to a run of leaves.
#pragma once

#include <span>

#include "proximity/volumes/oriented_box.hpp"
#include "proximity/wide/layout/oriented_bvh.hpp"

namespace pluck::accel {

/// What the fit needs to know of some triangles, in a form that adds up from the leaves.
struct Patch {
    std::span<const OrientedLeaf> leaves;
    Vec3d normal;     ///< The sum of the triangles' normals, each twice as long as its area.
    double area = 0;  ///< The sum of those lengths.
    Vec3d longest_edge;

    static Patch of(const OrientedLeaf& leaf);

    /// Once all of a subtree is added, its leaves are adjacent.
    void add(const Patch& other);
};

/// The box holds every corner, but for the rounding of its centre.
Obb<float> fit_box(const Patch& patch);

/// A corner near `point`.
Vec3f corner_near(const Patch& patch, Vec3f point);

}  // namespace pluck::accel
