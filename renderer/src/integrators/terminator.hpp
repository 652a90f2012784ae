// Smooths the edge between light and shade on coarse meshes with smooth normals.
//
// Light that the normals say should arrive is cut off by the flat triangles, in steps. So a grazing
// shadow ray starts from the curved surface that the normals imply: Hanika, "Hacking the Shadow
// Terminator" (2021). Unlike his, it does so only if a short ray of its own can get there, so that
// it never starts beyond a wall.
#pragma once

#include "integrators/hit_list.hpp"
#include "integrators/stages.hpp"
#include "integrators/tracer.hpp"

namespace pluck::renderer {

/// Moves the `grazing` rays of `make_shadow_rays` to `shadows`, or drops them. `legs` is working
/// memory.
void lift_grazing_rays(const World& world, const Vertices& vertices, const HitList& hits,
                       Tracer& tracer, Table<ShadowRay>& grazing, Table<ShadowRay>& legs,
                       Table<ShadowRay>& shadows);

}  // namespace pluck::renderer
