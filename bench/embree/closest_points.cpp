// Embree's point query finds the leaves near a point, and leaves their triangles to a callback.
#include "embree/closest_points.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <pluck/accel/closest_point.hpp>
#include <pluck/internal/split_mix.hpp>

namespace pluck::bench {
namespace {

// By the region of the triangle that the point lies over, in floats, as in Ericson, "Real-Time
// Collision Detection" (2005). Embree's tutorial does the same.
Vec3f nearest_by_region(Vec3f point, const std::array<Vec3f, 3>& corners) {
    const auto& [a, b, c] = corners;
    const Vec3f u = b - a, v = c - a;
    const float ua = dot(u, point - a), va = dot(v, point - a);
    if (ua <= 0 && va <= 0) return a;
    const float ub = dot(u, point - b), vb = dot(v, point - b);
    if (ub >= 0 && vb <= ub) return b;
    const float uc = dot(u, point - c), vc = dot(v, point - c);
    if (vc >= 0 && uc <= vc) return c;

    const float weight_c = ua * vb - ub * va;
    if (weight_c <= 0 && ua >= 0 && ub <= 0) return a + u * (ua / (ua - ub));
    const float weight_b = uc * va - ua * vc;
    if (weight_b <= 0 && va >= 0 && vc <= 0) return a + v * (va / (va - vc));
    const float weight_a = ub * vc - uc * vb, past_b = vb - ub, past_c = uc - vc;
    if (weight_a <= 0 && past_b >= 0 && past_c >= 0) {
        return b + (c - b) * (past_b / (past_b + past_c));
    }
    return a + (u * weight_b + v * weight_c) * (1 / (weight_a + weight_b + weight_c));
}

struct PointSearch {
    const Mesh& mesh;
    ClosestPoint found;
};

bool visit_triangle(RTCPointQueryFunctionArguments* args) {
    auto& search = *static_cast<PointSearch*>(args->userPtr);
    RTCPointQuery& query = *args->query;
    const Vec3f point{query.x, query.y, query.z};
    const Vec3f nearest = nearest_by_region(point, search.mesh.corners(args->primID));
    const float square = dot(nearest - point, nearest - point);
    if (!(square < query.radius * query.radius)) return false;
    query.radius = std::sqrt(square);
    search.found = {query.radius, Vec3d(nearest), args->primID};
    return true;
}

ClosestPoint ask_embree(const EmbreeScene& scene, Vec3d place) {
    const Vec3f point(place - scene.mesh().origin());
    RTCPointQuery query{point.x, point.y, point.z, 0, std::numeric_limits<float>::infinity()};
    RTCPointQueryContext context;
    rtcInitPointQueryContext(&context);
    PointSearch search{scene.mesh()};
    rtcPointQuery(scene.handle(), &query, &context, visit_triangle, &search);
    return search.found;
}

// Every other point is anywhere around the mesh, as for a distance field. The rest are within a
// hundredth of its size of a triangle, as from a scan. Neither kind comes in any useful order.
std::vector<Vec3d> points_around(const Mesh& mesh) {
    constexpr std::size_t count = 32768;
    const Vec3d center(mesh.bounds().center()), size(mesh.bounds().size());
    const auto triangles = static_cast<double>(mesh.triangles().size());
    scenes::SplitMix64 random(2);
    std::vector<Vec3d> points;
    while (points.size() < count) {
        points.push_back(mesh.origin() + center + random.in_cube() * size * 0.75);
        const auto [a, b, c] = mesh.corners(static_cast<std::size_t>(random.between(0, triangles)));
        points.push_back(mesh.origin() + Vec3d(a + b + c) / 3.0 +
                         random.in_cube() * (max_component(size) / 100));
    }
    return points;
}

}  // namespace

Outcome time_closest_points(const Fixture& fixture, PointCalls calls) {
    const Mesh& mesh = fixture.embree.mesh();
    const ProximityTree tree(mesh);
    const std::vector<Vec3d> points = points_around(mesh);
    std::vector<ClosestPoint> ours(points.size()), theirs(points.size());
    const auto pluck_job = [&] {
        if (calls == PointCalls::batch) {
            return seconds_of([&] { closest_points(tree, points, ours); });
        }
        return seconds_in_batches(points.size(), [&](std::size_t begin, std::size_t count) {
            for (std::size_t i = begin; i < begin + count; ++i) {
                ours[i] = closest_point(tree, points[i]);
            }
        });
    };
    const auto embree_job = [&] {
        return seconds_in_batches(points.size(), [&](std::size_t begin, std::size_t count) {
            for (std::size_t i = begin; i < begin + count; ++i) {
                theirs[i] = ask_embree(fixture.embree, points[i]);
            }
        });
    };
    Outcome outcome = fixture.compare({points.size(), "rtcPointQuery"}, pluck_job, embree_job);

    const double tolerance = 1e-4 * max_component(mesh.bounds().size());  // for Embree's floats
    for (std::size_t i = 0; i < points.size(); ++i) {
        outcome.disagreements += !(std::abs(ours[i].distance - theirs[i].distance) <= tolerance);
    }
    return outcome;
}

}  // namespace pluck::bench
