#include <pluck/accel/motion.hpp>

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include <pluck/accel/rotation.hpp>
#include <pluck/error.hpp>

#include "proximity/motion/sweep.hpp"
#include "proximity/queries/model.hpp"
#include "proximity/queries/poses.hpp"
#include "proximity/triangles/nearest.hpp"

namespace pluck {
namespace {

// `placed` has the meshes at the start, and all poses are rigid.
accel::Path path_of(const accel::PairQuery& placed, const Transform& pose_a, const Transform& from,
                    const Transform& to) {
    const auto [axis, angle] = accel::turn_between(from, to);
    return {.start = placed.b_to_a(),
            .shift = accel::inverse_rotated(pose_a, to.translation - from.translation),
            .turn = {normalize(accel::inverse_rotated(pose_a, axis)), angle},
            .arm = placed.b_to_a().vector(placed.mesh_b().origin())};
}

// In the frame of A's stored vertices.
Vec3d point_of_contact(const accel::PairQuery& placed, TrianglePair pair) {
    return accel::common_point(placed.corners_a(pair.a), placed.corners_b(pair.b));
}

}  // namespace

Transform pose_between(const Transform& from, const Transform& to, double time) {
    const Transform start = accel::rigid(from), end = accel::rigid(to);
    if (!std::isfinite(time)) throw InputError("the time is not finite");
    if (time == 1) return end;
    const auto [axis, angle] = accel::turn_between(start, end);
    Transform pose = rotation_from_axis_angle(axis, angle * time, AngleUnit::radians) * start;
    pose.translation = start.translation + (end.translation - start.translation) * time;
    return pose;
}

MotionResult collide_continuous(const ProximityTree& a, const Transform& pose_a,
                                const ProximityTree& b, const Transform& from, const Transform& to,
                                const MotionRequest& request) {
    const ProximityOptions options{.solid = request.solid};
    const CollisionResult at_start =
        collide(a, pose_a, b, from, {.options = options, .tolerance = request.tolerance});
    const Transform frame = accel::rigid(pose_a), start = accel::rigid(from),
                    end = accel::rigid(to);
    const accel::PairQuery first(a.mesh(), frame, b.mesh(), start);
    const accel::PairQuery last(a.mesh(), frame, b.mesh(), end);
    const auto to_world = [&](Vec3d stored) { return frame.point(stored + a.mesh().origin()); };
    if (at_start.collides) {
        MotionResult result{.collides = true, .time = 0, .cost = at_start.cost};
        if (at_start.pairs.empty()) {
            result.point = distance(a, pose_a, b, from, {.options = options}).point_a;
        } else {
            result.triangles = at_start.pairs.front();
            result.point = to_world(point_of_contact(first, result.triangles));
        }
        return result;
    }
    const auto &model_a = accel::ProximityModel::of(a), &model_b = accel::ProximityModel::of(b);
    if (model_a.empty() || model_b.empty()) return {};

    // A pose that is rigid may still be off by 1e-14, which a rotation carries along the arm.
    const accel::Path path = path_of(first, frame, start, end);
    const double swung = path.turn.angle > 0 ? length(path.arm) : 0;
    const double rounding = (std::max(first.reach(), last.reach()) + swung) * 0x1p-44 +
                            accel::placement_rounding(a.mesh(), frame, b.mesh(), start);
    accel::MotionQuery query(a.mesh(), b.mesh(), path, request.tolerance, rounding);
    query.cost = at_start.cost;
    accel::sweep(model_a.wide().tree(), model_b.wide().tree(), query);

    MotionResult result = query.first();
    if (result.collides) {
        result.point = to_world(query.contact_point());
        result.normal = frame.vector(result.normal);
    }
    result.cost = query.cost;
    return result;
}

std::vector<MotionResult> collide_along(const ProximityTree& a, const Transform& pose_a,
                                        const ProximityTree& b, std::span<const Transform> path,
                                        const MotionRequest& request) {
    accel::check_rigid(path);
    std::vector<MotionResult> results(path.empty() ? 0 : path.size() - 1);
    tbb::parallel_for(std::size_t{0}, results.size(), [&](std::size_t i) {
        results[i] = collide_continuous(a, pose_a, b, path[i], path[i + 1], request);
    });
    return results;
}

}  // namespace pluck
