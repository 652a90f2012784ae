// Mitsuba's conventions for the normals and sides of a mesh.
#pragma once

#include <pluck/scenes/scene.hpp>

namespace pluck::mitsuba {

/// Gives each vertex the normal that smoothing would find once the mesh is placed by `stretch`.
void smooth_normals(Shape& shape, const Transform& stretch);

/// Makes the front of each triangle the side that its vertices' normals point to, which is the
/// side that Mitsuba lights, lets emit and takes for the outside of glass.
void wind_by_normals(Shape& shape);

/// Swaps front and back.
void turn_over(Shape& shape);

}  // namespace pluck::mitsuba
