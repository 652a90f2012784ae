// The two ray-box tests that Mahovsky compares, each written once for all eight direction classes.
//
// Mirroring the axes along which a ray runs backwards turns every class into the one that runs
// forwards on all three. The class is a template argument, so the mirroring costs nothing.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

#include <pluck/accel/ray.hpp>

#include "core/geometry/padding.hpp"

namespace pluck::accel {

/// Bit k is set if the ray runs backwards along axis k. Negative zero counts as backwards.
inline int direction_class(Vec3f direction) {
    return (std::signbit(direction.x) ? 1 : 0) | (std::signbit(direction.y) ? 2 : 0) |
           (std::signbit(direction.z) ? 4 : 0);
}

/// How far a ray must go along each axis to reach a box, and to leave it. Negative if it is past.
struct Offsets {
    Vec3f near, far;
};

template <int Class>
Offsets offsets_to(const Box3f& box, Vec3f origin) {
    const auto to_planes = [origin](Vec3f forwards, Vec3f backwards) {
        return Vec3f{Class & 1 ? origin.x - backwards.x : forwards.x - origin.x,
                     Class & 2 ? origin.y - backwards.y : forwards.y - origin.y,
                     Class & 4 ? origin.z - backwards.z : forwards.z - origin.z};
    };
    return {to_planes(box.lower, box.upper), to_planes(box.upper, box.lower)};
}

/// A traceable ray's direction, mirrored, and divided exactly by a power of two so that its largest
/// component lies in [1, 2). However long or short it was, no product with an offset overflows.
struct ScaledDirection {
    float unit;
    Vec3f direction;

    explicit ScaledDirection(const Ray& ray)
        : unit(power_of_two_below(max_component(abs(ray.direction)))),
          direction(abs(ray.direction) / unit) {}

    /// The ray's t as a multiple of `direction`; finite, and still beyond every box if t is not.
    float distance(float t) const { return std::clamp(t * unit, 0.0f, 0x1p120f); }

private:
    static float power_of_two_below(float value) {
        constexpr std::uint32_t exponent_bits = 0x7F800000;
        return std::bit_cast<float>(std::bit_cast<std::uint32_t>(value) & exponent_bits);
    }
};

/// Smits's test: the intervals in which the ray is between each pair of planes must overlap.
class SlabTest {
public:
    explicit SlabTest(const Ray& ray)
        : scaled_(ray),
          inverse_{1 / scaled_.direction.x, 1 / scaled_.direction.y, 1 / scaled_.direction.z},
          loose_inverse_(inverse_ * distance_slack),
          start_(scaled_.distance(ray.t_min)) {}

    void end_at(float t) { end_ = scaled_.distance(t) * distance_slack; }

    /// Sets `entry` to where the ray enters the box, in the measure of `reaches`.
    bool hits(const Offsets& box, float& entry) const {
        const Vec3f in = box.near * inverse_, out = box.far * loose_inverse_;
        // A ray within a plane of the box gives 0 * inf. Both functions return their first
        // argument if the second is NaN, so that such a plane limits nothing.
        entry = std::max(std::max(std::max(start_, in.x), in.y), in.z);
        return entry <= std::min(std::min(std::min(end_, out.x), out.y), out.z);
    }

    bool hits(const Offsets& box) const {
        float entry = 0;
        return hits(box, entry);
    }

    bool reaches(float entry) const { return entry <= end_; }

private:
    ScaledDirection scaled_;
    Vec3f inverse_, loose_inverse_;
    float start_, end_ = 0;
};

/// Mahovsky and Wyvill's test: the ray must pass on the inner side of the six edges of the box's
/// silhouette. It has no division, and gives no distance.
class PlueckerTest {
public:
    explicit PlueckerTest(const Ray& ray)
        : scaled_(ray),
          loose_(scaled_.direction * distance_slack),
          start_(scaled_.direction * (scaled_.distance(ray.t_min) / distance_slack)) {}

    void end_at(float t) { end_ = loose_ * scaled_.distance(t); }

    bool hits(const Offsets& box) const {
        const auto& [near, far] = box;
        // The edges speak of the whole line, so the ray's two ends are tested apart from them.
        if (far.x < start_.x || far.y < start_.y || far.z < start_.z) return false;
        if (near.x > end_.x || near.y > end_.y || near.z > end_.z) return false;
        // Each comparison is the sign of the ray's Pluecker product with one edge. For a parallel
        // edge both sides are zero, so it rejects nothing. Stopping at the first failure is faster
        // than a branch-free maximum here, whereas it slows the slab test down.
        const Vec3f& d = scaled_.direction;
        return near.x * d.y <= far.y * loose_.x && near.y * d.x <= far.x * loose_.y &&
               near.y * d.z <= far.z * loose_.y && near.z * d.y <= far.y * loose_.z &&
               near.z * d.x <= far.x * loose_.z && near.x * d.z <= far.z * loose_.x;
    }

private:
    ScaledDirection scaled_;
    Vec3f loose_;        // the direction times the slack, for the far planes
    Vec3f start_, end_;  // from the origin, mirrored
};

}  // namespace pluck::accel
