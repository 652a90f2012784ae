// What a picture is of: the scene without its stray parts, floor, backdrop and sky dome.
#pragma once

#include <vector>

#include "world/world.hpp"

namespace pluck::renderer {

/// The middle of a triangle, and the normal on its front side.
struct DetailSample {
    Vec3f point, normal;
};

/// Positions are relative to the tree's origin.
struct Subject {
    Box3f bounds;
    std::size_t part_count = 0;
    /// Their convex hull holds the subject.
    std::vector<Vec3f> hull_points;
    /// Spread evenly over its triangles, and so thickest where its author spent most of them.
    std::vector<DetailSample> details;
    /// The bounds of each floor, backdrop and dome that comes with it.
    std::vector<Box3f> backdrops;
};

/// The scene must have triangles.
Subject find_subject(const World& world);

}  // namespace pluck::renderer
