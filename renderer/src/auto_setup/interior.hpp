// Tells a building from an object, and finds a good place to stand in it.
#pragma once

#include <optional>

#include "auto_setup/viewpoint.hpp"
#include "auto_setup/visibility.hpp"

namespace pluck::renderer {

/// A point with less than this share of open directions is indoors.
inline constexpr float most_open_indoors = 0.3f;

/// Points that are enclosed, face the fronts of surfaces, have a floor and are not cramped.
std::vector<Vec3f> find_rooms(const VisibilitySampler& sampler, const ViewBasis& basis);

/// Whether objects stand in the rooms, which tells a hall from a vase.
bool has_interior_objects(const VisibilitySampler& sampler, std::span<const Vec3f> rooms);

/// The side on which a wall is missing or of glass, as in a Cornell box or a stage set.
std::optional<Vec3f> open_side(const VisibilitySampler& sampler, const ViewBasis& basis);

/// The view from one of the rooms that is deepest and has most to see, tilted towards that.
Viewpoint best_view(const VisibilitySampler& sampler, const ViewBasis& basis,
                    std::span<const Vec3f> rooms, FovTangents tangents);

}  // namespace pluck::renderer
