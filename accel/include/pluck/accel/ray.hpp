// Rays and what they hit.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>

#include <pluck/accel/vec.hpp>

namespace pluck {

/// The points `origin + t * direction` for t from `t_min` to `t_max`, both included. The direction
/// need not be a unit vector. A ray misses everything if its direction is zero, if anything but
/// `t_max` is infinite, if anything is NaN, or if a coordinate of its origin is beyond 4e18. A
/// negative `t_min` counts as zero.
struct Ray {
    Vec3f origin;
    float t_min = 0;
    Vec3f direction;
    float t_max = std::numeric_limits<float>::infinity();
};

/// Where a ray meets a triangle, from either side, edges included. Default-constructed: a miss.
struct Hit {
    static constexpr std::uint32_t none = 0xFFFFFFFF;

    /// In units of the direction's length.
    float t = std::numeric_limits<float>::infinity();
    /// The point is `(1 - u - v) * a + u * b + v * c` for the triangle's corners a, b, c.
    float u = 0, v = 0;
    /// The id in its mesh, or `none` for a miss.
    std::uint32_t triangle = none;
    /// The index of the instance; 0 for a miss and in a tree over one mesh.
    std::uint32_t instance = 0;

    explicit operator bool() const { return triangle != none; }
    friend bool operator==(const Hit&, const Hit&) = default;
};

/// Choices for one batch of rays.
struct TraceOptions {
    /// A hint that each run of 64 rays keeps close together, as the camera rays of an 8x8 block of
    /// pixels do, and the shadow rays from their hits to one light. It changes the speed and never
    /// the answer.
    bool coherent = false;
    /// Asked about candidate hits, in no fixed order and perhaps again about the same one. A ray
    /// passes through those for which it returns false. Called on the tracing thread.
    std::function<bool(const Hit&)> filter;
};

}  // namespace pluck
