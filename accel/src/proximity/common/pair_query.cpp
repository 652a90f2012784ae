#include "proximity/common/pair_query.hpp"

#include <bit>
#include <limits>

#include <pluck/accel/rotation.hpp>
#include <pluck/error.hpp>

#include "proximity/common/packing.hpp"
#include "proximity/triangles/contact.hpp"
#include "proximity/triangles/nearest.hpp"

namespace pluck::accel {
namespace {

// Far below the resolution of any mesh; dropping it keeps the exact predicates from underflowing.
Vec3d flushed_to_zero(Vec3d v, double threshold) {
    return {std::abs(v.x) < threshold ? 0 : v.x, std::abs(v.y) < threshold ? 0 : v.y,
            std::abs(v.z) < threshold ? 0 : v.z};
}

Transform relative_pose(const Mesh& a, const Transform& pose_a, const Mesh& b,
                        const Transform& pose_b) {
    Transform map;
    // Meshes that are rotated alike stay exactly aligned.
    if (pose_a.x != pose_b.x || pose_a.y != pose_b.y || pose_a.z != pose_b.z) {
        map.x = flushed_to_zero(inverse_rotated(pose_a, pose_b.x), 0x1p-100);
        map.y = flushed_to_zero(inverse_rotated(pose_a, pose_b.y), 0x1p-100);
        map.z = flushed_to_zero(inverse_rotated(pose_a, pose_b.z), 0x1p-100);
    }
    const Vec3d shift = inverse_rotated(pose_a, pose_b.translation - pose_a.translation);
    map.translation = flushed_to_zero(shift + (map.vector(b.origin()) - a.origin()), 0x1p-250);
    return map;
}

double gap_along(Vec3d direction, const Corners& a, const Corners& b) {
    const auto projection = [&](const Vec3d& corner) { return dot(corner, direction); };
    return std::min({projection(b[0]), projection(b[1]), projection(b[2])}) -
           std::max({projection(a[0]), projection(a[1]), projection(a[2])});
}

double least_projection(const Mesh& mesh, Vec3d direction) {
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t i = 0; i < mesh.vertices().size(); ++i) {
        least = std::min(least, dot(mesh.precise_vertex(i), direction));
    }
    return least;
}

template <class Query>
void test_one_by_one(Query& query, TriangleIds leaf_a, TriangleIds leaf_b) {
    for (const std::uint32_t a : leaf_a) {
        for (const std::uint32_t b : leaf_b) {
            if (query.done()) return;
            ++query.cost.triangle_tests;
            query.test_exactly({a, b});
        }
    }
}

}  // namespace

Transform rigid(const Transform& pose) {
    return nearest_rigid(pose, 1e-6);
}

double reach_of(const Mesh& mesh) {
    const Box3f& box = mesh.bounds();
    return box.empty() ? 0 : length(Vec3d(max(abs(box.lower), abs(box.upper))));
}

PairQuery::PairQuery(const Mesh& a, const Transform& pose_a, const Mesh& b, const Transform& pose_b)
    : a_(a), b_(b), b_to_a_(relative_pose(a, pose_a, b, pose_b)) {
    const double offset = length(b_to_a_.translation);
    if (!(offset <= Mesh::max_coordinate)) throw InputError("the meshes are more than 1e18 apart");
    // The floor keeps the margin above any gap whose square underflows a float.
    reach_ = std::max(std::max(reach_of(a), reach_of(b)) + offset, 0x1p-40);
    constexpr std::uint64_t exponent = 0x7ffULL << 52;
    unit_ = 1 / std::bit_cast<double>(std::bit_cast<std::uint64_t>(reach_) & exponent);
    rounding_error_ = a.rounding_error() + b.rounding_error();
    if (rounding_error_ > 0) rounding_error_ += reach_ * 0x1p-46;  // and that of posing them
    margin_ = reach_ * 0x1p-19 + rounding_error_;
}

double PairQuery::contact_limit(double tolerance) const {
    if (!(tolerance >= 0)) throw InputError("the tolerance is negative or not a number");
    // Twice what `DistanceQuery::rules_out` takes for a tie.
    return tolerance > 0 ? tolerance + reach_ * 0x1p-48 : 0;
}

Transform PairQuery::a_to_b() const {
    const auto& [x, y, z, translation] = b_to_a_;
    return {
        {x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}, -inverse_rotated(b_to_a_, translation)};
}

CollisionQuery::CollisionQuery(const PairQuery& placed, const CollisionRequest& request)
    : PairQuery(placed),
      all_pairs_(request.all_pairs),
      max_pairs_(all_pairs_ ? request.max_pairs : 1),
      limit_(contact_limit(request.tolerance)),
      triangle_test_(request.options.triangle_test) {
    widen_margin(limit_);
    const TrianglePair& hint = request.options.hint;
    if (!all_pairs_ && in_range(hint)) test({&hint.a, 1}, {&hint.b, 1});
}

CollisionQuery::CollisionQuery(const PairQuery& placed, const SelfContact& rule,
                               std::size_t max_pairs, std::optional<std::uint32_t> first_id)
    : PairQuery(placed),
      all_pairs_(true),
      max_pairs_(max_pairs),
      self_contact_(&rule),
      first_id_(first_id) {
    against_itself_ = true;
    widen_margin(rule.tolerance());
}

void CollisionQuery::test(TriangleIds leaf_a, TriangleIds leaf_b) {
    const int lanes = lanes_for(triangle_test_, leaf_a.size() * leaf_b.size());
    if (lanes == 1) return test_one_by_one(*this, leaf_a, leaf_b);
    const auto slack = static_cast<float>(margin() * unit());
    for_each_packet(*this, leaf_a, leaf_b, lanes, [&](const PackedPairs& packed) {
        cost.triangle_tests += std::popcount(packed.used);
        std::uint32_t left = packet_may_touch(packed.packet, lanes, slack, packed.used);
        for (; left != 0 && !done_; left &= left - 1)
            test_exactly(packed.pairs[std::countr_zero(left)]);
    });
}

void CollisionQuery::test_exactly(TrianglePair pair, const Corners& a, const Corners& b) {
    if (against_itself_) return test_with_self(pair, a, b);
    if (limit_ > 0 ? triangles_within(a, b, limit_) : triangles_touch(a, b)) add(pair);
}

void CollisionQuery::test_rounded(TrianglePair pair, const Corners& a, const Corners& b) {
    if (rounding_error() == 0) return test_exactly(pair, a, b);
    const std::optional<bool> touch = against_itself_ || limit_ > 0
                                          ? std::nullopt
                                          : triangles_surely_touch(a, b, rounding_error());
    if (!touch) return test_exactly(pair);
    if (*touch) add(pair);
}

void CollisionQuery::test_with_self(TrianglePair pair, const Corners& a, const Corners& b) {
    pair.a += first_id_.value_or(0);
    if (pair.a < pair.b) {
        if (self_contact_->touch(a, b)) add(pair);
    } else if (!first_id_ && self_contact_->touch(b, a)) {
        add({pair.b, pair.a});
    }
}

void CollisionQuery::add(TrianglePair pair) {
    pairs_.push_back(pair);
    done_ = pairs_.size() >= max_pairs_;
}

DistanceQuery::DistanceQuery(const PairQuery& placed, const DistanceRequest& request)
    : PairQuery(placed),
      request_(request),
      wanted_(request.max_distance),
      bound_(wanted_ + margin()),
      misses_before_proof_(64 + (mesh_a().vertices().size() + mesh_b().vertices().size()) / 8) {
    if (!(request.relative_error >= 0 && request.absolute_error >= 0)) {
        throw InputError("an error bound is negative or not a number");
    }
    if (!(request.max_distance >= 0 && request.stop_below >= 0)) {
        throw InputError("a distance limit is negative or not a number");
    }
    const TrianglePair& hint = request.options.hint;
    if (in_range(hint)) test({&hint.a, 1}, {&hint.b, 1});
}

void DistanceQuery::test(TriangleIds leaf_a, TriangleIds leaf_b) {
    const int lanes = lanes_for(triangle_test(), leaf_a.size() * leaf_b.size());
    if (lanes == 1) return test_one_by_one(*this, leaf_a, leaf_b);
    for_each_packet(*this, leaf_a, leaf_b, lanes, [&](const PackedPairs& packed) {
        cost.triangle_tests += std::popcount(packed.used);
        test_nearest_first(packet_gaps(packed.packet, lanes), packed.used,
                           [&](int lane) { test_exactly(packed.pairs[lane]); });
    });
}

void DistanceQuery::test_exactly(TrianglePair pair, const Corners& a, const Corners& b) {
    if (rules_out(gap_along(direction_, a, b))) return count_miss(a, b);
    if (triangles_touch(a, b)) {
        const Vec3d point = common_point(a, b);
        return improve(pair, 0, point, point);
    }
    const auto [point_a, point_b] = nearest_points(a, b);
    // Zero is kept for meshes that touch.
    const double distance = std::max(length(point_b - point_a), std::numeric_limits<double>::min());
    if (distance < std::min(nearest_.distance, request_.max_distance)) {
        return improve(pair, distance, point_a, point_b);
    }
    count_miss(a, b);
}

// Parallel flat faces tie all over, and no volume can tell. Once pairs that were no better have
// cost as much as a pass over the vertices, such a pass along a face's normal may prove that the
// whole meshes come no nearer.
void DistanceQuery::count_miss(const Corners& a, const Corners& b) {
    if (++misses_ < misses_before_proof_) return;
    misses_before_proof_ *= 2;
    for (const auto& [p, q, r] : {a, b}) {
        const Vec3d normal = cross(q - p, r - p);
        if (dot(normal, normal) < std::numeric_limits<double>::min()) continue;
        const Vec3d line = normalize(dot(normal, direction_) < 0 ? -normal : normal);
        if (rules_out(dot(b_to_a().translation, line) + least_projection(mesh_a(), -line) +
                      least_projection(mesh_b(), inverse_rotated(b_to_a(), line)))) {
            done_ = true;
            bound_ = -1;
            return;
        }
    }
}

void DistanceQuery::improve(TrianglePair pair, double distance, Vec3d point_a, Vec3d point_b) {
    nearest_ = {distance, point_a, point_b, pair};
    direction_ = (point_b - point_a) / std::max(distance, 0x1p-500);
    wanted_ =
        std::min(distance / (1 + request_.relative_error), distance - request_.absolute_error);
    done_ = distance <= request_.absolute_error || distance < request_.stop_below;
    bound_ = done_ ? -1 : wanted_ + margin();
}

}  // namespace pluck::accel
