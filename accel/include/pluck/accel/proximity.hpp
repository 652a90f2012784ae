// Whether two meshes touch, and how far apart they are.
//
// A pose takes a mesh's coordinates, its origin included, to the world's. It must be rigid: a
// rotation, to within 1e-6, and a translation. Both trees must be of one preset, and may be the
// same tree. Every query throws InputError otherwise, or if the meshes are placed more than 1e18
// apart. Lengths are in the meshes' own unit. Any number of threads may call these functions at
// once, and no result refers to an argument.
//
// The second mesh's corners are taken to the first's frame in double precision, from the meshes'
// doubles if they have them, and contact is decided exactly from there. Touching counts, and
// triangles may be degenerate or coplanar. Where several pairs of triangles would be a right
// answer, the one that is given may depend on the preset, the options and the instruction set, but
// not on the threads.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include <pluck/accel/proximity_tree.hpp>
#include <pluck/accel/transform.hpp>

namespace pluck {

/// A triangle of the first mesh and one of the second, as indices into `Mesh::triangles`.
struct TrianglePair {
    std::uint32_t a = no_triangle, b = no_triangle;

    friend constexpr auto operator<=>(TrianglePair, TrianglePair) = default;
};

/// How the triangles of two leaves are tested, for comparing speeds. All work on every instruction
/// set, in several registers if need be, and give the same contacts and distances.
enum class TriangleTest {
    automatic,  ///< Whatever is fastest.
    scalar,     ///< One pair at a time.
    simd4,      ///< Four at a time.
    simd8,      ///< Eight.
    simd16,     ///< Sixteen.
};

/// The work that one query took. A SIMD test counts once for each pair in it. The counts are for
/// comparing trees, and may change from one release to the next.
struct ProximityCost {
    std::uint64_t volume_tests = 0;           ///< Of two bounding volumes.
    std::uint64_t triangle_tests = 0;         ///< Of two triangles.
    std::uint64_t triangle_volume_tests = 0;  ///< Of one of each, in presets without leaves.
};

/// What collision and distance requests have in common.
struct ProximityOptions {
    /// Whether a mesh fills the space it encloses, so that one with a connected part wholly
    /// inside the other collides. See `inside` in closest_point.hpp for what a mesh encloses.
    bool solid = false;
    /// A pair to try first, usually the answer for the previous pose. Ids out of range are ignored.
    TrianglePair hint;
    /// For `collide_each` and `distance_each` along a smooth motion: answers serve as the hints
    /// for the poses that follow them.
    bool smooth_motion = false;
    TriangleTest triangle_test = TriangleTest::automatic;
};

/// Default-constructed: asks whether the surfaces touch.
struct CollisionRequest {
    /// Whether to go on after the first contact.
    bool all_pairs = false;
    ProximityOptions options;
    /// Triangles that are no further apart than this touch. Unless it is zero, a gap may exceed it
    /// by the rounding of doubles. A query throws InputError if it is negative or NaN.
    double tolerance = 0;
    /// With `all_pairs`, the search ends once it has this many, or one if this is zero.
    std::size_t max_pairs = std::numeric_limits<std::size_t>::max();
};

/// A mesh with no triangles collides with nothing.
struct CollisionResult {
    bool collides = false;
    /// One pair that touches, or all of them in ascending order. None if solids collide only
    /// because one lies inside the other.
    std::vector<TrianglePair> pairs;
    ProximityCost cost;
};

/// Default-constructed: asks for the exact distance. A query throws InputError if a number is
/// negative or NaN.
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

/// Default-constructed: empty, which is the answer when a mesh has no triangles.
struct DistanceResult {
    /// Zero only for meshes that collide.
    double distance = std::numeric_limits<double>::infinity();
    /// In the world's frame, on their triangles and `distance` apart. If one solid lies inside the
    /// other, both are a corner of the inner one, and the outer one's triangle is `no_triangle`.
    Vec3d point_a, point_b;
    TrianglePair triangles;
    ProximityCost cost;
};

/// Whether the meshes touch, and where. Runs on the calling thread.
CollisionResult collide(const ProximityTree& a, const Transform& pose_a, const ProximityTree& b,
                        const Transform& pose_b, const CollisionRequest& request = {});

/// The least distance between the meshes, and where it is. Runs on the calling thread.
DistanceResult distance(const ProximityTree& a, const Transform& pose_a, const ProximityTree& b,
                        const Transform& pose_b, const DistanceRequest& request = {});

/// `collide` for each pose of `b`, in their order. Runs on all threads. The error for a pose that
/// is not rigid gives its index.
std::vector<CollisionResult> collide_each(const ProximityTree& a, const Transform& pose_a,
                                          const ProximityTree& b,
                                          std::span<const Transform> poses_b,
                                          const CollisionRequest& request = {});

/// Is given pairs in ascending order, some at a time, on the thread that called the query.
using PairVisitor = std::function<void(std::span<const TrianglePair>)>;

/// `collide` with all pairs, whatever the request says of them, in memory that does not grow with
/// their number. Returns whether the meshes collide.
bool visit_contacts(const ProximityTree& a, const Transform& pose_a, const ProximityTree& b,
                    const Transform& pose_b, const CollisionRequest& request,
                    const PairVisitor& visit);

/// `distance` for each pose of `b`, as `collide_each`.
std::vector<DistanceResult> distance_each(const ProximityTree& a, const Transform& pose_a,
                                          const ProximityTree& b,
                                          std::span<const Transform> poses_b,
                                          const DistanceRequest& request = {});

/// Whether the distance is less than `limit`, which is known much sooner than the distance. It is
/// short for a request with that `max_distance` and `stop_below`.
bool closer_than(const ProximityTree& a, const Transform& pose_a, const ProximityTree& b,
                 const Transform& pose_b, double limit, const ProximityOptions& options = {});

/// The pairs of one mesh's triangles that meet anywhere but in a corner or edge that they share,
/// with a < b, in ascending order. Corners are shared if they lie at the same place, so the mesh
/// need not be welded. Triangles of zero area are left out. Runs on all threads, and on a tree of
/// the default preset, which any other builds on first use.
std::vector<TrianglePair> self_intersections(const ProximityTree& tree);

/// Default-constructed: corners that differ only by an exporter's rounding, a few units in the last
/// place of a float, are shared too.
struct SelfCollisionOptions {
    /// At zero, only corners at the very same place are shared. Above it, those within this length
    /// are, and triangles that share none touch if they come as near. A query throws InputError if
    /// it is negative or NaN.
    std::optional<double> tolerance;
};

/// Whether there are any `self_intersections` under these options. It stops at the first.
bool touches_itself(const ProximityTree& tree, const SelfCollisionOptions& options = {});

/// All of them, in memory that does not grow with their number. Returns whether there were any.
bool visit_self_contacts(const ProximityTree& tree, const SelfCollisionOptions& options,
                         const PairVisitor& visit);

}  // namespace pluck
