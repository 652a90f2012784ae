// Mitsuba's analytic shapes as triangles, in its own frames and with its texture coordinates.
#pragma once

#include <pluck/scenes/scene.hpp>

namespace pluck::mitsuba {

enum class AnalyticShape {
    rectangle,  ///< From -1 to 1 in x and y, facing +z.
    cube,       ///< From -1 to 1.
    disk,       ///< Of radius 1, facing +z.
    sphere,     ///< Of radius 1, with its poles on the z axis.
    cylinder,   ///< Of radius 1, from z = 0 to 1, with open ends.
};

/// A circle gets `segments` sides, an even number. Vertices lie on the true surface, unless
/// `keep_area` moves them out until the triangles have its area, and so an emitter its power.
Shape tessellate(AnalyticShape kind, int segments, bool keep_area);

}  // namespace pluck::mitsuba
