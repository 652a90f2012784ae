// What every answer of `penetration` must meet.
#pragma once

#include <pluck/accel/closest_point.hpp>
#include <pluck/accel/penetration.hpp>

#include "accel/proximity/solids.hpp"

namespace pluck::test {

struct PosedPair {
    const ProximityTree& a;
    Transform pose_a;
    const ProximityTree& b;
    Transform pose_b;

    bool collides_after(Vec3d move) const {
        const ProximityOptions options{.solid = has_inside(a) && has_inside(b)};
        return collide(a, pose_a, b, shifted(move, pose_b), {.options = options}).collides;
    }

    /// The move frees the meshes, one that is shorter by `noise` does not, and the points are
    /// where they should be.
    PenetrationResult checked_penetration(double noise) const {
        const PenetrationResult result = penetration(a, pose_a, b, pose_b);
        CHECK(result.collides == collides_after({}));
        if (!result.collides) return result;
        CHECK(length(result.normal) == doctest::Approx(1).epsilon(1e-12));
        CHECK_FALSE(collides_after(result.normal * result.depth));
        CHECK(collides_after(result.normal * std::max(result.depth - noise, 0.0)));
        CHECK(length(result.point_a - result.point_b - result.normal * result.depth) < noise);
        CHECK(std::abs(signed_distance(a, pose_a, result.point_a)) < noise);
        CHECK(std::abs(signed_distance(b, pose_b, result.point_b)) < noise);
        CHECK(signed_distance(a, pose_a, result.point) < noise);
        CHECK(signed_distance(b, pose_b, result.point) < noise);
        return result;
    }

    static double signed_distance(const ProximityTree& tree, const Transform& pose, Vec3d point) {
        return closest_point(tree, inverse(pose).point(point), {.signed_distance = true}).distance;
    }
};

}  // namespace pluck::test
