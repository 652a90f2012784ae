// Bounding spheres.
//
// Like every volume here, one is stored in floats and `widened` to doubles for a test. It is then
// `placed` in the other mesh's frame, and ranked by `descent_size`: a traversal opens the larger of
// two.
#pragma once

#include <span>

#include <pluck/accel/transform.hpp>

namespace pluck::accel {

template <class T>
struct Sphere {
    Vec3<T> center;
    T radius = 0;
};

static_assert(sizeof(Sphere<float>) == 16);

/// The sphere around the points whose centre is the float nearest to `center`.
Sphere<float> fit_sphere_at(std::span<const Vec3f> points, Vec3d center);

/// Close to the smallest sphere around one or more points, in linear time.
Sphere<float> fit_sphere(std::span<const Vec3f> points);

template <class T>
Sphere<double> widened(const Sphere<T>& sphere) {
    return {Vec3d(sphere.center), sphere.radius};
}

inline Sphere<double> placed(const Sphere<double>& sphere, const Transform& pose) {
    return {pose.point(sphere.center), sphere.radius};
}

inline double descent_size(const Sphere<double>& sphere) {
    return sphere.radius;
}

}  // namespace pluck::accel
