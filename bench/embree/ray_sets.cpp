#include "embree/ray_sets.hpp"

#include <numbers>
#include <random>

#include <pluck/error.hpp>

namespace pluck::bench {
namespace {

constexpr int bounces = 3;
constexpr std::size_t path_count = 200'000;
constexpr std::size_t tile_rays = 1024;

// Halfway to the middle of the view and then halfway to the ceiling, so that it is in the open.
Vec3f place_light(const RayTree& tree, std::span<const Ray> camera, Vec3f up, float size) {
    Vec3d ahead;
    for (const Ray& ray : camera) ahead += Vec3d(ray.direction);
    Vec3f light = camera.front().origin;
    for (const Vec3f along : {Vec3f(normalize(ahead)), normalize(up)}) {
        light += along * 0.5f * std::min(tree.intersect({light, 0, along}).t, size);
    }
    return light;
}

Vec3f cosine_weighted(Vec3f normal, std::mt19937& engine) {
    const auto uniform = [&] { return static_cast<float>(engine() >> 8) * 0x1p-24f; };
    const float z = 2 * uniform() - 1, turn = 2 * std::numbers::pi_v<float> * uniform();
    const float radius = std::sqrt(1 - z * z);
    return normalize(normal * 1.0001f + Vec3f{radius * std::cos(turn), radius * std::sin(turn), z});
}

std::vector<Ray> rays_that_hit(const RayTree& tree, std::span<const Ray> camera) {
    std::vector<Hit> hits(camera.size());
    tree.intersect(camera, hits, {.coherent = true});
    const auto count = static_cast<std::size_t>(std::ssize(hits) - std::ranges::count(hits, Hit{}));
    if (count == 0) throw InputError("the camera sees nothing of the mesh");
    const std::size_t stride = std::max<std::size_t>(1, count / path_count);
    std::vector<Ray> rays;
    for (std::size_t i = 0; i < camera.size(); ++i) {
        if (hits[i] && i / tile_rays % stride == 0) rays.push_back(camera[i]);
    }
    return rays;
}

}  // namespace

RaySets follow_paths(const Mesh& mesh, const RayTree& tree, std::span<const Ray> camera, Vec3f up) {
    const float size = length(mesh.bounds().size());
    const Vec3f light = place_light(tree, camera, up, size);
    std::mt19937 engine(1);
    RaySets sets;
    std::vector<Ray> rays = rays_that_hit(tree, camera);
    for (int bounce = 0; bounce < bounces; ++bounce) {
        std::vector<Hit> hits(rays.size());
        tree.intersect(rays, hits);
        std::vector<Ray> next;
        for (std::size_t i = 0; i < rays.size(); ++i) {
            if (!hits[i]) continue;
            const auto [a, b, c] = mesh.corners(hits[i].triangle);
            Vec3f normal(normalize(cross(Vec3d(b - a), Vec3d(c - a))));
            if (!is_finite(normal)) continue;
            if (dot(normal, rays[i].direction) > 0) normal = -normal;
            const Vec3f from =
                a + (b - a) * hits[i].u + (c - a) * hits[i].v + normal * size * 1e-5f;
            next.push_back({from, 0, cosine_weighted(normal, engine)});
            sets.shadow.push_back({from, 0, light - from, 1});
        }
        sets.diffuse.insert(sets.diffuse.end(), next.begin(), next.end());
        rays = std::move(next);
    }
    return sets;
}

}  // namespace pluck::bench
