// Tests between two spheres. See oriented_box_pair.hpp for their contract.
#pragma once

#include "proximity/volumes/sphere.hpp"

namespace pluck::accel {

inline bool overlap(const Sphere<double>& a, const Sphere<double>& b, double margin) {
    const Vec3d offset = b.center - a.center;
    const double reach = a.radius + b.radius + margin;
    return dot(offset, offset) <= reach * reach;
}

inline double gap(const Sphere<double>& a, const Sphere<double>& b, double /*limit*/) {
    return length(b.center - a.center) - a.radius - b.radius;
}

}  // namespace pluck::accel
