// Finds the inverted hulls that draw cartoon outlines.
//
// A hull is a single-sided shell turned inside out, a little larger than the object within. The
// camera looks through its near half and sees the far half as a rim. To light it is a closed room,
// in which the object would be black; so only the camera may see it. A real room is inside out too,
// but does not hug what it holds.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "geometry/geometry.hpp"
#include "materials/material_set.hpp"

namespace pluck::renderer {

class Outlines {
public:
    Outlines(const Scene& scene, const Geometry& geometry, const MaterialSet& materials);

    bool empty() const { return hulls_.empty(); }

    /// Whether a shape's triangles of this material are a hull.
    bool contains(std::uint32_t shape, std::uint32_t material) const {
        return std::ranges::binary_search(hulls_, std::pair(shape, material));
    }

private:
    std::vector<std::pair<std::uint32_t, std::uint32_t>> hulls_;
};

}  // namespace pluck::renderer
