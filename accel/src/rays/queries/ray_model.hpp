// What a RayTree holds.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include <pluck/accel/ray_tree.hpp>

#include "rays/common/ray_caster.hpp"

namespace pluck::accel {

struct RayModel {
    std::unique_ptr<const RayCaster> caster;
    Vec3d origin;
    std::optional<Mesh> mesh;  ///< Nothing for a tree over instances.

    static const RayModel& of(const RayTree& tree) { return *tree.model_; }
};

/// Throws InputError unless there are as many results as rays.
void check_batch(std::size_t rays, std::size_t results);

}  // namespace pluck::accel
