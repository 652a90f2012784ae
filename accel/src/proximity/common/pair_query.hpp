// The state of one query between two BVHs, shared by every traversal.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <pluck/accel/mesh.hpp>
#include <pluck/accel/proximity.hpp>

#include "core/geometry/corners.hpp"
#include "proximity/triangles/packet.hpp"
#include "proximity/triangles/self_contact.hpp"

namespace pluck::accel {

/// The triangles of a leaf, by the caller's ids.
using TriangleIds = std::span<const std::uint32_t>;

/// The pose with any small error in its rotation removed. Throws InputError if it is not rigid.
Transform rigid(const Transform& pose);

/// A direction under the inverse rotation of a rigid pose.
inline Vec3d inverse_rotated(const Transform& pose, Vec3d v) {
    return {dot(pose.x, v), dot(pose.y, v), dot(pose.z, v)};
}

/// No corner is further than this from the mesh's origin.
double reach_of(const Mesh& mesh);

/// Two meshes and where they are. Traversals work in the frame of A's stored vertices.
class PairQuery {
public:
    /// Takes `rigid` poses. Throws InputError if the meshes are too far apart.
    PairQuery(const Mesh& a, const Transform& pose_a, const Mesh& b, const Transform& pose_b);

    const Mesh& mesh_a() const { return a_; }
    const Mesh& mesh_b() const { return b_; }

    /// The rigid map from B's stored vertices to A's, with both origins folded in.
    const Transform& b_to_a() const { return b_to_a_; }
    Transform a_to_b() const;

    /// No corner of either mesh is further than this from zero, in A's frame or in B's.
    double reach() const { return reach_; }

    /// A length that covers the rounding of a volume test made in floats: 32 roundings at `reach`,
    /// and that of the meshes' own floats. For collision it takes in the tolerance too, and volumes
    /// are apart only if their gap exceeds it.
    double margin() const { return margin_; }

    /// Triangles touch if their distance is less than this, which allows for its rounding. Zero for
    /// zero. Throws InputError if the tolerance is negative or NaN.
    double contact_limit(double tolerance) const;

    /// Bounds how far the floats in a BVH's leaves are from the corners. Zero if they are exact.
    double rounding_error() const { return rounding_error_; }

    /// A power of two that scales `reach` to between 1 and 2, for tests that take high powers.
    double unit() const { return unit_; }

    /// Whether the answer is known, so that the traversal should return.
    bool done() const { return done_; }

    /// Whether this is a search for the self-intersections of one mesh.
    bool against_itself() const { return against_itself_; }

    Corners corners_a(std::uint32_t id) const { return a_.precise_corners(id); }
    Corners corners_b(std::uint32_t id) const { return from_b(b_.precise_corners(id)); }
    Corners from_b(const Corners& t) const {
        return {b_to_a_.point(t[0]), b_to_a_.point(t[1]), b_to_a_.point(t[2])};
    }

    /// Traversals count their volume and triangle-volume tests here; triangle tests count
    /// themselves.
    ProximityCost cost;

protected:
    bool in_range(TrianglePair pair) const {
        return pair.a < a_.triangles().size() && pair.b < b_.triangles().size();
    }

    /// No gap is more than twice the reach, so the margin need never leave the range of a float.
    void widen_margin(double length) { margin_ += std::min(length, 4 * reach_); }

    bool done_ = false;
    bool against_itself_ = false;

private:
    const Mesh& a_;
    const Mesh& b_;
    Transform b_to_a_;
    double reach_, unit_, rounding_error_, margin_;
};

class CollisionQuery : public PairQuery {
public:
    /// Tries the request's hint, so the query may be `done` at once.
    CollisionQuery(const PairQuery& placed, const CollisionRequest& request);

    /// For the self-intersections of B. If A is the same mesh, each pair must be tested in one
    /// order only. Otherwise A is a run of B's triangles that starts at `first_id`.
    CollisionQuery(const PairQuery& placed, const SelfContact& rule, std::size_t max_pairs,
                   std::optional<std::uint32_t> first_id);

    /// Tests every triangle of a leaf of A against every one of a leaf of B.
    void test(TriangleIds leaf_a, TriangleIds leaf_b);

    /// Tests one pair exactly, without counting it: for a traversal that filters triangles itself.
    void test_exactly(TrianglePair pair, const Corners& a, const Corners& b);
    void test_exactly(TrianglePair pair) {
        test_exactly(pair, corners_a(pair.a), corners_b(pair.b));
    }

    /// The same from a leaf's floats, which are enough for all but close calls.
    void test_rounded(TrianglePair pair, const Corners& a, const Corners& b);

    bool all_pairs() const { return all_pairs_; }
    TriangleTest triangle_test() const { return triangle_test_; }
    std::vector<TrianglePair> take_pairs() { return std::move(pairs_); }

private:
    void add(TrianglePair pair);
    void test_with_self(TrianglePair pair, const Corners& a, const Corners& b);

    bool all_pairs_;
    std::size_t max_pairs_;
    double limit_ = 0;
    const SelfContact* self_contact_ = nullptr;
    std::optional<std::uint32_t> first_id_;
    TriangleTest triangle_test_ = TriangleTest::automatic;
    std::vector<TrianglePair> pairs_;
};

class DistanceQuery : public PairQuery {
public:
    /// Tries the request's hint, so the query may be `done` at once. Throws InputError for a
    /// request with a number out of range.
    DistanceQuery(const PairQuery& placed, const DistanceRequest& request);

    /// Volumes whose gap exceeds this cannot improve the answer. It only ever falls, allows for the
    /// request's errors and for `margin`, and is negative once the query is `done`.
    double bound() const { return bound_; }

    /// Tests every triangle of a leaf of A against every one of a leaf of B.
    void test(TriangleIds leaf_a, TriangleIds leaf_b);

    /// Measures one pair in full, without counting it: for a traversal that filters triangles
    /// itself.
    void test_exactly(TrianglePair pair, const Corners& a, const Corners& b);
    void test_exactly(TrianglePair pair) {
        test_exactly(pair, corners_a(pair.a), corners_b(pair.b));
    }

    /// The same from a leaf's floats, if they are exact, or else from the meshes.
    void test_rounded(TrianglePair pair, const Corners& a, const Corners& b) {
        rounding_error() == 0 ? test_exactly(pair, a, b) : test_exactly(pair);
    }

    /// Calls `test_lane_exactly` for those of `lanes` whose gaps, scaled by `unit`, are within the
    /// bound. The nearest goes first, and usually rules out the rest.
    template <class Settle>
    void test_nearest_first(const PacketGaps& gaps, std::uint32_t lanes,
                            const Settle& test_lane_exactly) {
        if (lanes == 0) return;
        int nearest = std::countr_zero(lanes);
        for (std::uint32_t left = lanes; left != 0; left &= left - 1) {
            const int lane = std::countr_zero(left);
            nearest = gaps[lane] < gaps[nearest] ? lane : nearest;
        }
        for (int lane = nearest; lanes != 0 && !done_; lane = std::countr_zero(lanes)) {
            if (gaps[lane] <= bound_ * unit()) test_lane_exactly(lane);
            lanes &= ~(1u << lane);
        }
    }

    /// Whether the request can be content with a pair that is not the nearest.
    bool may_end_early() const {
        return request_.relative_error + request_.absolute_error + request_.stop_below > 0;
    }

    /// Whether triangles with this gap, found in doubles, cannot improve the answer. That takes in
    /// the many around a nearest corner or edge, which tie with the best but for rounding.
    bool rules_out(double gap) const {
        const double rounding = reach() * 0x1p-49;
        return gap > std::max(wanted_ - rounding, rounding);
    }

    /// The unit vector from A to B between the nearest points so far, or zero.
    Vec3d direction() const { return direction_; }

    TriangleTest triangle_test() const { return request_.options.triangle_test; }

    /// The nearest pair so far, with its points in the frame of A's stored vertices.
    const DistanceResult& nearest() const { return nearest_; }

private:
    void improve(TrianglePair pair, double distance, Vec3d point_a, Vec3d point_b);
    void count_miss(const Corners& a, const Corners& b);

    const DistanceRequest& request_;
    DistanceResult nearest_;
    Vec3d direction_;
    double wanted_;  // only a pair nearer than this is worth looking for
    double bound_;
    std::size_t misses_ = 0, misses_before_proof_;
};

}  // namespace pluck::accel
