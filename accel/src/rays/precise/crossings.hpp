// What a traversal's candidates come to: the nearest hit, or every crossing.
#pragma once

#include <vector>

#include "rays/common/ray_caster.hpp"
#include "rays/precise/copies.hpp"
#include "rays/precise/precise_ray.hpp"

namespace pluck::accel {

/// `caster` is over `mesh` alone.
WorldHit nearest_hit(const RayCaster& caster, const Mesh& mesh, const WorldRay& ray);

/// Appends them, nearest first, as `find_crossings` describes.
void add_crossings(const RayCaster& caster, const Mesh& mesh, const TriangleCopies& copies,
                   const WorldRay& ray, std::vector<WorldHit>& hits);

}  // namespace pluck::accel
