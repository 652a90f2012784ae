#include <pluck/accel/proximity.hpp>

#include <tbb/parallel_for.h>

#include <algorithm>
#include <optional>
#include <string>

#include <pluck/error.hpp>

#include "proximity/common/distant.hpp"
#include "proximity/queries/model.hpp"
#include "proximity/queries/pair_stream.hpp"
#include "proximity/queries/poses.hpp"

namespace pluck {
namespace {

using accel::ProximityModel;

// Two trees under rigid poses.
struct PosedModels {
    const ProximityModel &a, &b;
    Transform pose_a;
    accel::PairQuery placed;

    PosedModels(const ProximityTree& tree_a, const Transform& any_pose_a,
                const ProximityTree& tree_b, const Transform& pose_b)
        : a(ProximityModel::of(tree_a)),
          b(ProximityModel::of(tree_b)),
          pose_a(accel::rigid(any_pose_a)),
          placed(a.mesh(), pose_a, b.mesh(), accel::rigid(pose_b)) {
        if (&a.entry() != &b.entry()) {
            throw InputError("the trees are of different presets, " + std::string(tree_a.preset()) +
                             " and " + std::string(tree_b.preset()));
        }
    }

    bool either_empty() const { return a.empty() || b.empty(); }
    Vec3d to_world(Vec3d stored) const { return pose_a.point(stored + a.mesh().origin()); }
};

// Where surfaces do not touch, each connected part lies wholly inside or outside the other mesh.
std::optional<DistanceResult> find_containment(const PosedModels& models) {
    const Transform& b_to_a = models.placed.b_to_a();
    for (const auto& [corner, triangle] : models.b.part_vertices()) {
        const Vec3d point = b_to_a.point(corner);
        if (models.a.contains(point)) return {{0, point, point, {no_triangle, triangle}}};
    }
    const Transform a_to_b = models.placed.a_to_b();
    for (const auto& [point, triangle] : models.a.part_vertices()) {
        if (models.b.contains(a_to_b.point(point)))
            return {{0, point, point, {triangle, no_triangle}}};
    }
    return std::nullopt;
}

void find_nearest(const PosedModels& models, accel::DistanceQuery& query) {
    if (query.done()) return;
    accel::are_distant(query) ? accel::measure_distant(query)
                              : models.a.bvh().distance(models.b.bvh(), query);
}

// The distance traversal prunes far better than volume tests with a wide margin do.
CollisionResult first_contact_within(const PosedModels& models, double limit,
                                     const ProximityOptions& options) {
    const DistanceRequest request{.max_distance = limit, .stop_below = limit, .options = options};
    accel::DistanceQuery query(models.placed, request);
    find_nearest(models, query);
    CollisionResult result{.cost = query.cost};
    if (query.nearest().distance < limit) result.pairs = {query.nearest().triangles};
    return result;
}

CollisionResult find_contacts(const PosedModels& models, const CollisionRequest& request) {
    accel::CollisionQuery query(models.placed, request);
    if (!query.done()) models.a.bvh().collide(models.b.bvh(), query);
    return {.pairs = accel::sorted(query.take_pairs()), .cost = query.cost};
}

TrianglePair hint_from(const CollisionResult& result) {
    return result.pairs.empty() ? TrianglePair{} : result.pairs.front();
}

TrianglePair hint_from(const DistanceResult& result) {
    return result.triangles;
}

// Hints are handed on within runs of a fixed length, so that no answer depends on the threads.
template <class Request, class Query>
auto answer_each(std::span<const Transform> poses, const Request& request, const Query& query) {
    accel::check_rigid(poses);
    std::vector<decltype(query(Transform{}, request))> results(poses.size());
    const std::size_t run = request.options.smooth_motion ? 32 : 1;
    tbb::parallel_for(std::size_t{0}, poses.size(), run, [&](std::size_t first) {
        Request hinted = request;
        for (std::size_t i = first; i < std::min(first + run, poses.size()); ++i) {
            results[i] = query(poses[i], hinted);
            hinted.options.hint = hint_from(results[i]);
        }
    });
    return results;
}

}  // namespace

CollisionResult collide(const ProximityTree& a, const Transform& pose_a, const ProximityTree& b,
                        const Transform& pose_b, const CollisionRequest& request) {
    const PosedModels models(a, pose_a, b, pose_b);
    const double limit = models.placed.contact_limit(request.tolerance);
    // Distant meshes are more than half the reach apart.
    const bool out_of_reach =
        accel::are_distant(models.placed) && limit < models.placed.reach() / 2;
    if (models.either_empty() || out_of_reach) return {};

    CollisionResult result = limit > 0 && !request.all_pairs
                                 ? first_contact_within(models, limit, request.options)
                                 : find_contacts(models, request);
    result.collides = !result.pairs.empty() || (request.options.solid && find_containment(models));
    return result;
}

DistanceResult distance(const ProximityTree& a, const Transform& pose_a, const ProximityTree& b,
                        const Transform& pose_b, const DistanceRequest& request) {
    const PosedModels models(a, pose_a, b, pose_b);
    accel::DistanceQuery query(models.placed, request);
    if (models.either_empty() || request.max_distance == 0) return {};
    find_nearest(models, query);

    DistanceResult result = query.nearest();
    if (request.options.solid && result.distance > 0) {
        result = find_containment(models).value_or(result);
    }
    if (result.triangles != TrianglePair{}) {
        result.point_a = models.to_world(result.point_a);
        result.point_b = models.to_world(result.point_b);
    }
    result.cost = query.cost;
    return result;
}

std::vector<CollisionResult> collide_each(const ProximityTree& a, const Transform& pose_a,
                                          const ProximityTree& b,
                                          std::span<const Transform> poses_b,
                                          const CollisionRequest& request) {
    return answer_each(poses_b, request, [&](const Transform& pose, const auto& hinted) {
        return collide(a, pose_a, b, pose, hinted);
    });
}

std::vector<DistanceResult> distance_each(const ProximityTree& a, const Transform& pose_a,
                                          const ProximityTree& b,
                                          std::span<const Transform> poses_b,
                                          const DistanceRequest& request) {
    return answer_each(poses_b, request, [&](const Transform& pose, const auto& hinted) {
        return distance(a, pose_a, b, pose, hinted);
    });
}

bool closer_than(const ProximityTree& a, const Transform& pose_a, const ProximityTree& b,
                 const Transform& pose_b, double limit, const ProximityOptions& options) {
    const DistanceRequest request{.max_distance = limit, .stop_below = limit, .options = options};
    return distance(a, pose_a, b, pose_b, request).distance < limit;
}

bool visit_contacts(const ProximityTree& a, const Transform& pose_a, const ProximityTree& b,
                    const Transform& pose_b, const CollisionRequest& request,
                    const PairVisitor& visit) {
    CollisionRequest surfaces = request;
    surfaces.all_pairs = true;
    surfaces.options.solid = false;
    const auto find = [&](const ProximityTree& part, std::uint32_t first, std::size_t most) {
        surfaces.max_pairs = most;
        std::vector<TrianglePair> pairs = collide(part, pose_a, b, pose_b, surfaces).pairs;
        for (TrianglePair& pair : pairs) pair.a += first;
        return pairs;
    };
    const PosedModels models(a, pose_a, b, pose_b);
    return accel::stream_pairs(a, a.preset(), find, visit) ||
           (request.options.solid && !models.either_empty() && find_containment(models));
}

}  // namespace pluck
