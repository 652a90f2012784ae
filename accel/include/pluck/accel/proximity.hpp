// Whether two meshes touch, and how far apart they are.
//
// A pose takes a mesh's coordinates, its origin included, to the world's. It must be rigid: a
// rotation, to within 1e-6, and a translation. Both trees must be of one preset. Every query throws
// InputError otherwise, or if the meshes are placed more than 1e18 apart.
//
// The second mesh's corners are taken to the first's frame in double precision, and contact is
// decided exactly from there. Touching counts, and triangles may be degenerate or coplanar.
#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include <pluck/accel/proximity_tree.hpp>
#include <pluck/accel/transform.hpp>

namespace pluck {

/// A triangle of the first mesh and one of the second.
struct TrianglePair {
    std::uint32_t a = no_triangle, b = no_triangle;

    friend constexpr auto operator<=>(TrianglePair, TrianglePair) = default;
};

/// How the triangles of two leaves are tested. It changes the speed, not the answer.
enum class TriangleTest {
    automatic,  ///< Whatever is fastest.
    scalar,     ///< One pair at a time.
    // So many pairs at once, in several registers if the instruction set has fewer lanes.
    simd4,
    simd8,
    simd16,
};

/// The work that one query took. A SIMD test counts once for each pair in it.
struct ProximityCost {
    std::uint64_t volume_tests = 0;
    std::uint64_t triangle_tests = 0;
    std::uint64_t triangle_volume_tests = 0;
};

/// What collision and distance requests have in common.
struct ProximityOptions {
    /// Whether a mesh fills the space it encloses, so that one wholly inside the other collides.
    bool solid = false;
    /// A pair to try first, usually the answer for the previous pose. Ids out of range are ignored.
    TrianglePair hint;
    /// For a list of poses that follow a smooth motion: each answer is the hint for the next pose.
    bool smooth_motion = false;
    TriangleTest triangle_test = TriangleTest::automatic;
};

struct CollisionRequest {
    /// Whether to go on after the first contact.
    bool all_pairs = false;
    ProximityOptions options;
};

struct CollisionResult {
    bool collides = false;
    /// One pair that touches, or all of them in ascending order. None if solids collide only
    /// because one lies inside the other.
    std::vector<TrianglePair> pairs;
    ProximityCost cost;
};

/// No number here may be negative or NaN.
struct DistanceRequest {
    /// The answer may exceed the true distance by this share of it, or by this length, whichever
    /// is more. Meshes that touch may then be reported as up to `absolute_error` apart.
    double relative_error = 0, absolute_error = 0;
    /// Meshes this far apart or further give an empty result, sooner.
    double max_distance = std::numeric_limits<double>::infinity();
    /// The first pair of triangles found to be closer than this is the answer.
    double stop_below = 0;
    ProximityOptions options;
};

/// A new result is empty, which is the answer when a mesh has no triangles.
struct DistanceResult {
    double distance = std::numeric_limits<double>::infinity();
    /// In the world's frame, on their triangles and `distance` apart. If one solid lies inside the
    /// other, both are a corner of the inner one, and the outer one's triangle is `no_triangle`.
    Vec3d point_a, point_b;
    TrianglePair triangles;
    ProximityCost cost;
};

/// A query for one pose runs on the thread that calls it.
CollisionResult collide(const ProximityTree& a, const Transform& pose_a, const ProximityTree& b,
                        const Transform& pose_b, const CollisionRequest& request = {});

DistanceResult distance(const ProximityTree& a, const Transform& pose_a, const ProximityTree& b,
                        const Transform& pose_b, const DistanceRequest& request = {});

/// One result for each pose of `b`, computed on all threads and the same for any number of them.
std::vector<CollisionResult> collide_each(const ProximityTree& a, const Transform& pose_a,
                                          const ProximityTree& b,
                                          std::span<const Transform> poses_b,
                                          const CollisionRequest& request = {});

std::vector<DistanceResult> distance_each(const ProximityTree& a, const Transform& pose_a,
                                          const ProximityTree& b,
                                          std::span<const Transform> poses_b,
                                          const DistanceRequest& request = {});

/// Whether the distance is less than `limit`: a request with that `max_distance` and `stop_below`.
bool closer_than(const ProximityTree& a, const Transform& pose_a, const ProximityTree& b,
                 const Transform& pose_b, double limit, const ProximityOptions& options = {});

/// The pairs of one mesh's triangles that meet anywhere but in a corner or edge that they share,
/// with a < b, in ascending order. Corners are shared if they lie at the same place, so the mesh
/// need not be welded. Triangles of zero area are left out. Runs on all threads, and on a tree of
/// the default preset, which any other builds on first use.
std::vector<TrianglePair> self_intersections(const ProximityTree& tree);

}  // namespace pluck
