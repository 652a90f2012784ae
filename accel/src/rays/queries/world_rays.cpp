#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include <pluck/accel/world_rays.hpp>
#include <pluck/error.hpp>

#include "rays/queries/ray_model.hpp"

namespace pluck {
namespace {

/// A ray that floats can hold. Its `t` is the world ray's `(skipped + t) * 2^-exponent`.
struct LocalRay {
    Vec3d origin, direction;
    double skipped = 0;
    int exponent = 0;
};

LocalRay to_local(const WorldRay& ray, const Mesh& mesh) {
    const double longest = max_component(abs(ray.direction));
    if (!is_finite(ray.origin) || !is_finite(ray.direction) || longest == 0) return {};

    // Scaling by a power of two is exact.
    LocalRay local{.origin = ray.origin - mesh.origin(), .exponent = std::ilogb(longest)};
    for (int axis = 0; axis < 3; ++axis) {
        local.direction[axis] = std::ldexp(ray.direction[axis], -local.exponent);
    }

    // From far away, rounding the ray to floats would move it by more than the mesh's detail.
    const double size = length(Vec3d(mesh.bounds().size()));
    const double speed = length(local.direction);
    const double ahead = dot(Vec3d(mesh.bounds().center()) - local.origin, local.direction) / speed;
    if (ahead > 16 * size) {
        local.skipped = (ahead - size) / speed;
        local.origin += local.direction * local.skipped;
    }
    return local;
}

/// Solves for the hit again in doubles (Moller and Trumbore), unless the ray so grazes the
/// triangle that the two answers part.
WorldHit refined(const Hit& hit, const LocalRay& ray, const Mesh& mesh) {
    if (!hit) return {};
    const auto [a, b, c] = mesh.corners(hit.triangle);
    const Vec3d ab = Vec3d(b) - Vec3d(a), ac = Vec3d(c) - Vec3d(a), from_a = ray.origin - Vec3d(a);
    const Vec3d p = cross(ray.direction, ac), q = cross(from_a, ab);
    const double volume = dot(ab, p);
    WorldHit result{dot(ac, q) / volume, dot(from_a, p) / volume, dot(ray.direction, q) / volume,
                    hit.triangle};

    constexpr double most_change = 0.01;
    const bool agrees = std::abs(result.u - hit.u) + std::abs(result.v - hit.v) < most_change;
    if (!agrees) result = {hit.t, hit.u, hit.v, hit.triangle};
    result.t = std::ldexp(ray.skipped + std::max(result.t, 0.0), -ray.exponent);
    result.u = std::clamp(result.u, 0.0, 1.0);
    result.v = std::clamp(result.v, 0.0, 1 - result.u);
    return result;
}

void cast_batch(const Mesh& mesh, const RayTree& tree, std::span<const WorldRay> world_rays,
                std::span<WorldHit> world_hits) {
    std::vector<LocalRay> locals;
    std::vector<Ray> rays;
    for (const WorldRay& ray : world_rays) {
        const LocalRay& local = locals.emplace_back(to_local(ray, mesh));
        rays.push_back({.origin = Vec3f(local.origin), .direction = Vec3f(local.direction)});
    }
    std::vector<Hit> hits(rays.size());
    tree.intersect(rays, hits);
    for (std::size_t i = 0; i < hits.size(); ++i) world_hits[i] = refined(hits[i], locals[i], mesh);
}

}  // namespace

void cast_rays(const RayTree& tree, std::span<const WorldRay> rays, std::span<WorldHit> hits) {
    accel::check_batch(rays.size(), hits.size());
    const accel::RayModel& model = accel::RayModel::of(tree);
    if (!model.mesh) throw InputError("cast_rays needs a tree over one mesh, not over instances");
    const Mesh& mesh = *model.mesh;

    constexpr std::size_t batch = 1024;
    tbb::parallel_for(std::size_t{0}, rays.size(), batch, [&](std::size_t first) {
        const std::size_t count = std::min(batch, rays.size() - first);
        cast_batch(mesh, tree, rays.subspan(first, count), hits.subspan(first, count));
    });
}

}  // namespace pluck
