// Which of many posed bodies touch, and which come near each other.
//
// A pair of bodies gets the answer that `collide` and `distance` in proximity.hpp give for it, and
// a body with no triangles meets nothing. Each query has three forms:
//
//     query(set)                        the pairs within one set, with a < b
//     query(a, b)                       a body of the first set and one of the second
//     query_each(set, configurations)   for each configuration, the pairs within the set, with
//                                       a < b, of which one body or both are moved by it
//
// Lists of pairs are in ascending order. The `_each` forms run on all threads, and leave the set as
// it is. No result depends on the number of threads or refers to an argument. Every query throws
// InputError for options or configurations that break the rules below, and for two sets whose trees
// are of different presets.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <pluck/accel/proximity.hpp>

namespace pluck {

/// A tree, which any number of bodies may share, and where it is. The pose must be rigid, as in
/// proximity.hpp, and keep the mesh within 1e18 of the world's zero.
struct Body {
    ProximityTree tree;
    Transform pose;
};

namespace accel {
class PosedBodies;
}

/// Bodies under a top-level BVH, which is refitted when they move and rebuilt once that has worn it
/// out. A body's id is its index. Any number of threads may query a set while none changes it. A
/// copy shares the trees, and has poses of its own.
class BodySet {
public:
    /// Throws InputError, naming the body, for a bad pose or for trees of different presets.
    explicit BodySet(std::vector<Body> bodies);

    BodySet(const BodySet& other);
    BodySet& operator=(const BodySet& other);
    ~BodySet();

    /// Each pose has any small error in its rotation removed. Valid until this set is destroyed or
    /// assigned to.
    std::span<const Body> bodies() const;

    /// Moves one body, in time that grows with the logarithm of their number. Throws InputError for
    /// an id out of range or a bad pose, and then changes nothing.
    void set_pose(std::uint32_t body, const Transform& pose);

    /// Moves them all, sooner than `set_pose` would. Throws as that, and unless there is one pose
    /// for each body.
    void set_poses(std::span<const Transform> poses);

private:
    friend class accel::PosedBodies;

    std::unique_ptr<accel::PosedBodies> bodies_;
};

/// Two bodies, by their ids.
struct BodyPair {
    std::uint32_t a = 0, b = 0;

    friend constexpr auto operator<=>(BodyPair, BodyPair) = default;
};

/// How far apart two bodies are. All but `bodies` is as in `DistanceResult`.
struct BodyDistance {
    BodyPair bodies;
    double distance = 0;
    Vec3d point_a, point_b;
    TrianglePair triangles;
};

/// Default-constructed: every pair counts, and collides if its surfaces touch.
struct BodyOptions {
    /// Pairs that are never tested, such as links that share a joint. Ids must be in range. Within
    /// one set, either may come first.
    std::vector<BodyPair> ignored;
    /// As `ProximityOptions::solid`: a body that lies inside another collides with it.
    bool solid = false;
    /// As `CollisionRequest::tolerance`. It changes which pairs collide, and no distance.
    double tolerance = 0;
};

/// Many placements of some of a set's bodies, such as a robot's links. The others stay where the
/// set has them.
struct Configurations {
    /// The ids of those that move: at least one, and none twice.
    std::span<const std::uint32_t> bodies;
    /// A pose for each of `bodies` in the first configuration, then in the second, and so on.
    std::span<const Transform> poses;
};

/// A pair that collides, if any does. Which of several it is may depend on the poses that the set
/// had before. Runs on the calling thread.
std::optional<BodyPair> any_collision(const BodySet& set, const BodyOptions& options = {});
std::optional<BodyPair> any_collision(const BodySet& a, const BodySet& b,
                                      const BodyOptions& options = {});
std::vector<std::optional<BodyPair>> any_collision_each(const BodySet& set,
                                                        const Configurations& configurations,
                                                        const BodyOptions& options = {});

/// Every pair that collides. Runs on all threads.
std::vector<BodyPair> colliding_pairs(const BodySet& set, const BodyOptions& options = {});
std::vector<BodyPair> colliding_pairs(const BodySet& a, const BodySet& b,
                                      const BodyOptions& options = {});
std::vector<std::vector<BodyPair>> colliding_pairs_each(const BodySet& set,
                                                        const Configurations& configurations,
                                                        const BodyOptions& options = {});

/// The pair at the least distance, and the lowest of several. Nothing if there is no pair to
/// measure. Runs on the calling thread.
std::optional<BodyDistance> nearest_pair(const BodySet& set, const BodyOptions& options = {});
std::optional<BodyDistance> nearest_pair(const BodySet& a, const BodySet& b,
                                         const BodyOptions& options = {});
std::vector<std::optional<BodyDistance>> nearest_pair_each(const BodySet& set,
                                                           const Configurations& configurations,
                                                           const BodyOptions& options = {});

/// Every pair that collides or is closer than `clearance`, which may be zero or infinite. Throws
/// InputError if it is negative or NaN. Runs on all threads.
std::vector<BodyDistance> pairs_within(const BodySet& set, double clearance,
                                       const BodyOptions& options = {});
std::vector<BodyDistance> pairs_within(const BodySet& a, const BodySet& b, double clearance,
                                       const BodyOptions& options = {});
std::vector<std::vector<BodyDistance>> pairs_within_each(const BodySet& set,
                                                         const Configurations& configurations,
                                                         double clearance,
                                                         const BodyOptions& options = {});

}  // namespace pluck
