// The shortest vector that lies in several half-spaces.
#pragma once

#include <optional>
#include <span>

#include <pluck/accel/vec.hpp>

namespace pluck::accel {

/// The points whose projection on the unit `normal` is at least `offset`.
struct HalfSpace {
    Vec3d normal;
    double offset;
};

/// It may lie up to `slack` outside each. Nothing if they have no point in common.
std::optional<Vec3d> shortest_within(std::span<const HalfSpace> half_spaces, double slack);

}  // namespace pluck::accel
