// Finds the rooms of a building, and a good place to stand in them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "auto_setup/viewpoint.hpp"
#include "auto_setup/visibility.hpp"

namespace pluck::renderer {

/// A point with less than this share of open directions is indoors.
inline constexpr float most_open_indoors = 0.3f;

/// Points that are enclosed, face the fronts of surfaces, have a floor and are not cramped.
std::vector<Vec3f> find_rooms(const VisibilitySampler& sampler, const ViewBasis& basis);

/// Fewer rooms than this are a cavity in an object, or a shed in a landscape.
inline constexpr std::size_t least_rooms_of_building = 16;

/// A stage set is mostly room, unlike the space under a car.
inline constexpr std::size_t least_rooms_of_set = 100;

/// Whether objects stand in the rooms, which tells a hall from a vase.
bool has_interior_objects(const VisibilitySampler& sampler, std::span<const Vec3f> rooms);

/// The side on which a wall is missing or of glass, as in a Cornell box or a stage set.
std::optional<Vec3f> open_side(const VisibilitySampler& sampler, const ViewBasis& basis,
                               std::span<const Vec3f> rooms);

/// The view from one of the rooms that is deepest and has most to see, tilted towards that.
/// Without rooms, it is from the middle.
Viewpoint best_view(const VisibilitySampler& sampler, const ViewBasis& basis,
                    std::span<const Vec3f> rooms, Lens lens);

}  // namespace pluck::renderer
