// Views of an object from outside. The scene must have triangles.
#pragma once

#include "auto_setup/viewpoint.hpp"
#include "auto_setup/visibility.hpp"
#include "world/world.hpp"

namespace pluck::renderer {

/// Whether the scene is one mesh without texture coordinates, which may be turned any way.
bool is_untextured_mesh(const World& world);

/// Whether a bare mesh looks made with z up: it is flat along z, as terrain is, or stands
/// better on that side than on y, as CAD parts and some scans do.
bool is_z_up(const World& world);

/// A scan may face either way. A figure is hollow in front, between its limbs, and round behind, so
/// this turns the basis about if the model is clearly the other way round.
ViewBasis orient_to_front(const VisibilitySampler& sampler, const ViewBasis& basis);

/// The nearest view from the direction `back` that holds the whole scene.
Viewpoint fit_in_view(const World& world, Vec3f back, Vec3f up, FovTangents tangents);

/// From the front, the right and above, turned towards the broadest side, with a margin.
Viewpoint three_quarter_view(const World& world, const ViewBasis& basis, FovTangents tangents);

}  // namespace pluck::renderer
