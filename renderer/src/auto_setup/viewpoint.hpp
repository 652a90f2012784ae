// The terms in which a camera is chosen, relative to the tree's origin.
#pragma once

#include "camera/projection.hpp"

namespace pluck::renderer {

/// Three unit vectors at right angles. `front` points from a model towards one who faces it.
struct ViewBasis {
    Vec3f right, up, front;
};

/// The tangents of half the horizontal and vertical fields of view.
struct FovTangents {
    float x, y;
};

struct Lens {
    double fov;     ///< Vertical, in degrees.
    double aspect;  ///< The picture's width over its height.

    FovTangents tangents() const {
        const double slope = tan_half_fov(fov);
        return {static_cast<float>(slope * aspect), static_cast<float>(slope)};
    }
};

struct Viewpoint {
    Vec3f eye, target;
    Lens lens;
};

}  // namespace pluck::renderer
