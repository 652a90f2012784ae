// The terms in which a camera is chosen, relative to the tree's origin.
#pragma once

#include <pluck/accel/vec.hpp>

namespace pluck::renderer {

/// Three unit vectors at right angles. `front` points from a model towards one who faces it.
struct ViewBasis {
    Vec3f right, up, front;
};

struct Viewpoint {
    Vec3f eye, target;
};

/// The tangents of half the horizontal and vertical fields of view.
struct FovTangents {
    float x, y;
};

}  // namespace pluck::renderer
