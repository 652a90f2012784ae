// Finds the single-sided faces that lie face down on another surface, as a decal's back does.
//
// The camera looks through such a cover. If it stopped light, as a single-sided wall does, what
// lies under it would be dark for no reason that the picture shows.
#pragma once

#include <utility>
#include <vector>

#include "geometry/geometry.hpp"
#include "materials/material_set.hpp"

namespace pluck::renderer {

class Covers {
public:
    /// An instance and one of its triangles.
    using Face = std::pair<std::uint32_t, std::uint32_t>;

    Covers(const Scene& scene, const Geometry& geometry, const MaterialSet& materials);

    /// Those whose backs are in plain view of the eye, in ascending order.
    std::vector<Face> seen_through(const Geometry& geometry, Vec3f eye) const;

private:
    std::vector<Face> faces_;
};

}  // namespace pluck::renderer
