#include <pluck/accel/penetration.hpp>

#include <tbb/parallel_for.h>

#include <algorithm>
#include <optional>

#include "proximity/depth/hull_depth.hpp"
#include "proximity/depth/local_depth.hpp"
#include "proximity/queries/model.hpp"
#include "proximity/queries/poses.hpp"
#include "proximity/triangles/nearest.hpp"

namespace pluck {
namespace {

// Two trees that are not empty. Points and moves are in the frame of A's stored vertices.
class PenetrationQuery {
public:
    PenetrationQuery(const ProximityTree& a, const Transform& pose_a, const ProximityTree& b,
                     const Transform& pose_b)
        : tree_a_(a),
          tree_b_(b),
          a_(accel::ProximityModel::of(a)),
          b_(accel::ProximityModel::of(b)),
          shape_a_(a_.depth_shape()),
          shape_b_(b_.depth_shape()),
          pose_a_(accel::rigid(pose_a)),
          pose_b_(accel::rigid(pose_b)),
          placed_(a.mesh(), pose_a_, b.mesh(), pose_b_),
          rounding_(accel::placement_rounding(a.mesh(), pose_a_, b.mesh(), pose_b_)) {}

    PenetrationResult answer() const {
        const bool convex = shape_a_.convex() && shape_b_.convex();
        if (!convex && !common_point()) return {};
        const accel::HullDepth hulls =
            accel::hull_depth(shape_a_.hull(), shape_b_.hull(), placed_.b_to_a(), placed_.reach());
        if (!convex) return search(hulls);

        const double margin = placed_.reach() * 0x1p-45 + rounding_;
        if (hulls.depth < -margin) return {};
        const bool in_doubt =
            hulls.depth <= 16 * margin + shape_a_.deepest_dent() + shape_b_.deepest_dent();
        if (in_doubt && !common_point()) return {};
        return result_of(hulls.normal, std::max(hulls.depth, 0.0) + margin, hulls.witness);
    }

private:
    PenetrationResult search(const accel::HullDepth& hulls) const {
        const auto contacts = [this](Vec3d move) {
            const CollisionRequest request{.all_pairs = true, .max_pairs = 64};
            return collide(tree_a_, pose_a_, tree_b_, moved(move), request).pairs;
        };
        const accel::Overlap overlap{.placed = placed_,
                                     .a = body_of(a_),
                                     .b = body_of(b_),
                                     .clearance = placed_.reach() * 0x1p-38 + 2 * rounding_,
                                     .frees = [this](Vec3d move) { return frees(move); },
                                     .contacts = contacts};
        const Vec3d move = accel::local_depth(
            overlap, hulls.normal * (std::max(hulls.depth, 0.0) + overlap.clearance));
        return result_of(normalize(move), length(move), std::nullopt);
    }

    PenetrationResult result_of(Vec3d normal, double depth, std::optional<Vec3d> witness) const {
        PenetrationResult result{
            .collides = true, .depth = depth, .normal = pose_a_.vector(normal)};
        const Vec3d move = normal * depth;
        if (!witness) {
            const Vec3d nearest = distance(tree_a_, pose_a_, tree_b_, moved(move)).point_a;
            witness = to_stored(nearest);
        }
        result.point_a = to_world(*witness);
        result.point_b = to_world(*witness - move);
        result.point = to_world(contact_point(*witness, move));
        return result;
    }

    Vec3d contact_point(Vec3d on_a, Vec3d move) const {
        const Vec3d middle = on_a - move / 2.0, on_b = on_a - move;
        const Transform to_b = placed_.a_to_b();
        if (shape_a_.holds(middle) && shape_b_.holds(to_b.point(middle))) return middle;
        if (shape_a_.holds(on_b)) return on_b;
        if (shape_b_.holds(to_b.point(on_a))) return on_a;
        return common_point().value_or(middle);
    }

    static accel::Overlap::Body body_of(const accel::ProximityModel& model) {
        return {model.mesh(), model.leaves(), model.depth_shape().solid()};
    }

    // Where the surfaces cross, or else a corner of a part that lies inside the other mesh.
    std::optional<Vec3d> common_point() const {
        const CollisionResult crossing = collide(tree_a_, pose_a_, tree_b_, pose_b_);
        if (!crossing.collides) return contained_point(placed_);
        const TrianglePair pair = crossing.pairs.front();
        return accel::common_point(placed_.corners_a(pair.a), placed_.corners_b(pair.b));
    }

    std::optional<Vec3d> contained_point(const accel::PairQuery& placed) const {
        const auto contains = [](const accel::DepthShape& shape, Vec3d point) {
            return shape.solid() && shape.solid()->locate(point).inside;
        };
        for (const accel::PartVertex& corner : b_.part_vertices()) {
            const Vec3d point = placed.b_to_a().point(corner.point);
            if (contains(shape_a_, point)) return point;
        }
        const Transform to_b = placed.a_to_b();
        for (const accel::PartVertex& corner : a_.part_vertices()) {
            if (contains(shape_b_, to_b.point(corner.point))) return corner.point;
        }
        return std::nullopt;
    }

    bool frees(Vec3d move) const {
        const Transform pose = moved(move);
        return !collide(tree_a_, pose_a_, tree_b_, pose).collides &&
               !contained_point({a_.mesh(), pose_a_, b_.mesh(), pose});
    }

    // Rounds as a caller will who is given this move, so that what was checked holds for them.
    Transform moved(Vec3d move) const {
        Transform pose = pose_b_;
        if (length(move) > 0) pose.translation += pose_a_.vector(normalize(move)) * length(move);
        return pose;
    }

    Vec3d to_world(Vec3d stored) const { return pose_a_.point(stored + a_.mesh().origin()); }
    Vec3d to_stored(Vec3d world) const {
        return accel::inverse_rotated(pose_a_, world - pose_a_.translation) - a_.mesh().origin();
    }

    const ProximityTree &tree_a_, &tree_b_;
    const accel::ProximityModel &a_, &b_;
    const accel::DepthShape &shape_a_, &shape_b_;
    Transform pose_a_, pose_b_;
    accel::PairQuery placed_;
    double rounding_;
};

}  // namespace

PenetrationResult penetration(const ProximityTree& a, const Transform& pose_a,
                              const ProximityTree& b, const Transform& pose_b) {
    // `collide` knows what to make of these, and what to say of unlike presets.
    if (a.mesh().triangles().empty() || b.mesh().triangles().empty() || a.preset() != b.preset()) {
        return {.collides = collide(a, pose_a, b, pose_b).collides};
    }
    return PenetrationQuery(a, pose_a, b, pose_b).answer();
}

std::vector<PenetrationResult> penetration_each(const ProximityTree& a, const Transform& pose_a,
                                                const ProximityTree& b,
                                                std::span<const Transform> poses_b) {
    accel::check_rigid(poses_b);
    std::vector<PenetrationResult> results(poses_b.size());
    tbb::parallel_for(std::size_t{0}, results.size(),
                      [&](std::size_t i) { results[i] = penetration(a, pose_a, b, poses_b[i]); });
    return results;
}

bool is_convex(const ProximityTree& tree) {
    const accel::ProximityModel& model = accel::ProximityModel::of(tree);
    return !model.empty() && model.depth_shape().convex();
}

}  // namespace pluck
