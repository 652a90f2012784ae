// The state of one query between two trees, shared by every walk.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include <pluck/accel/mesh.hpp>
#include <pluck/accel/proximity.hpp>

#include "triangles/corners.hpp"

namespace pluck::accel {

/// The triangles of a leaf, by the caller's ids.
using TriangleIds = std::span<const std::uint32_t>;

/// Two meshes and where they are. Walks work in the frame of A's stored vertices.
class PairQuery {
public:
    /// Throws InputError if a pose is not rigid, or the meshes are too far apart.
    PairQuery(const Mesh& a, const Transform& pose_a, const Mesh& b, const Transform& pose_b);

    const Mesh& mesh_a() const { return a_; }
    const Mesh& mesh_b() const { return b_; }

    /// The rigid map from B's stored vertices to A's, with both origins folded in.
    const Transform& b_to_a() const { return b_to_a_; }

    /// No corner of either mesh is further than this from zero, in A's frame or in B's.
    double reach() const { return reach_; }

    /// A length that covers the rounding of a volume test made in floats: 32 roundings at `reach`.
    /// For collision, volumes are apart only if their gap exceeds it.
    double margin() const { return reach_ * 0x1p-19; }

    /// Whether the answer is known, so that the walk should return.
    bool done() const { return done_; }

    Corners corners_a(std::uint32_t id) const { return widened(a_.corners(id)); }
    Corners corners_b(std::uint32_t id) const {
        const auto [p, q, r] = widened(b_.corners(id));
        return {b_to_a_.point(p), b_to_a_.point(q), b_to_a_.point(r)};
    }

    /// Walks count their volume and triangle-volume tests here; triangle tests count themselves.
    ProximityCost cost;

protected:
    bool in_range(TrianglePair pair) const {
        return pair.a < a_.triangles().size() && pair.b < b_.triangles().size();
    }

    bool done_ = false;

private:
    const Mesh& a_;
    const Mesh& b_;
    Transform b_to_a_;
    double reach_;
};

class CollisionQuery : public PairQuery {
public:
    /// Tries the request's hint, so the query may be `done` at once.
    CollisionQuery(const PairQuery& placed, const CollisionRequest& request);

    /// Tests every triangle of a leaf of A against every one of a leaf of B.
    void test(TriangleIds leaf_a, TriangleIds leaf_b);

    /// Tests one pair exactly, without counting it: for a walk that screens triangles itself.
    void settle(TrianglePair pair);

    /// Records a pair that is known to touch.
    void add(TrianglePair pair) {
        pairs_.push_back(pair);
        done_ = !all_pairs_;
    }

    bool all_pairs() const { return all_pairs_; }
    TriangleTest triangle_test() const { return triangle_test_; }
    std::vector<TrianglePair> take_pairs() { return std::move(pairs_); }

private:
    bool all_pairs_;
    TriangleTest triangle_test_;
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

    /// Measures one pair in full, without counting it: for a walk that screens triangles itself.
    void settle(TrianglePair pair);

    TriangleTest triangle_test() const { return request_.options.triangle_test; }

    /// The nearest pair so far, with its points in the frame of A's stored vertices.
    const DistanceResult& nearest() const { return nearest_; }

private:
    const DistanceRequest& request_;
    DistanceResult nearest_;
    double bound_;
};

}  // namespace pluck::accel
