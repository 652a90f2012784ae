// Views of an object from outside. The scene must have triangles.
#pragma once

#include "auto_setup/viewpoint.hpp"
#include "auto_setup/visibility.hpp"
#include "world/world.hpp"

namespace pluck::renderer {

/// Whether the scene is one mesh without texture coordinates, which may be turned any way.
bool is_bare(const World& world);

/// Whether a bare mesh looks made with z up: it is flat along z, as terrain is, or stands
/// better on that side than on y, as CAD parts and some scans do.
bool lies_on_z(const World& world);

/// A scan may face either way. A figure is hollow in front, between its limbs, and round behind, so
/// this turns the bearings about if the model is clearly the other way round.
Bearings facing_its_front(const Scout& scout, const Bearings& bearings);

/// The nearest view from the direction `back` that holds the whole scene.
Viewpoint fit_in_view(const World& world, Vec3f back, Vec3f up, Slopes slopes);

/// From the front, the right and above, turned towards the broadest side, with a margin.
Viewpoint three_quarter_view(const World& world, const Bearings& bearings, Slopes slopes);

}  // namespace pluck::renderer
