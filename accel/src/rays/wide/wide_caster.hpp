// The `wide` and `compact` traversals.
#pragma once

#include "rays/common/ray_caster.hpp"
#include "rays/instances/placement.hpp"

namespace pluck::accel {

std::unique_ptr<RayCaster> make_wide_caster(const Mesh& mesh, const RayTreeOptions& options);

std::unique_ptr<RayCaster> make_wide_caster(std::span<const Mesh> meshes,
                                            const Placements& placements,
                                            const RayTreeOptions& options);

}  // namespace pluck::accel
