// The traversals `smits-mul-cls`, `smits-dist`, `smits-dsa`, `plu-cls` and `plu-dsa`.
#pragma once

#include "rays/common/ray_caster.hpp"
#include "rays/instances/placement.hpp"

namespace pluck::accel {

std::unique_ptr<RayCaster> make_binary_caster(const Mesh& mesh, const RayTreeOptions& options);

std::unique_ptr<RayCaster> make_binary_caster(std::span<const Mesh> meshes,
                                              const Placements& placements,
                                              const RayTreeOptions& options);

}  // namespace pluck::accel
