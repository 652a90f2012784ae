#include "embree/ray_sets.hpp"

#include <numbers>
#include <random>

#include <pluck/error.hpp>

namespace pluck::bench {
namespace {

constexpr int bounces = 3;
constexpr std::size_t path_count = 200'000;
constexpr std::size_t tile_rays = 1024;

Vec3f mean_direction(std::span<const Ray> rays) {
    Vec3d sum;
    for (const Ray& ray : rays) sum += Vec3d(ray.direction);
    return Vec3f(normalize(sum));
}

// Halfway to the middle of the view and then halfway to the ceiling, so that it is in the open.
Vec3f place_light(const RayTree& tree, std::span<const Ray> camera, Vec3f up, float size) {
    Vec3f light = camera.front().origin;
    for (const Vec3f along : {mean_direction(camera), normalize(up)}) {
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

std::vector<Ray> spread_tiles(const RayTree& tree, std::span<const Ray> camera) {
    std::vector<Hit> hits(camera.size());
    tree.intersect(camera, hits, {.coherent = true});
    const auto count = static_cast<std::size_t>(std::ssize(hits) - std::ranges::count(hits, Hit{}));
    if (count == 0) throw InputError("the camera sees nothing of the mesh");
    const std::size_t stride = std::max<std::size_t>(1, count / path_count);
    std::vector<Ray> rays;
    for (std::size_t i = 0; i < camera.size(); ++i) {
        if (i / tile_rays % stride == 0) rays.push_back(camera[i]);
    }
    return rays;
}

}  // namespace

std::vector<RaySet> PathRays::all() const {
    std::vector<RaySet> sets{camera};
    sets.insert(sets.end(), diffuse.begin(), diffuse.end());
    sets.insert(sets.end(), shadow.begin(), shadow.end());
    return sets;
}

PathRays follow_paths(const Mesh& mesh, const Variation& variation, const RayTree& tree,
                      std::span<const Ray> camera, Vec3f up) {
    const float size = variation.size(mesh);
    const Vec3f light = place_light(tree, camera, up, size);
    std::mt19937 engine(1);
    PathRays paths{{.name = "camera", .coherent = true, .rays = spread_tiles(tree, camera)}};
    for (int bounce = 1; bounce <= bounces; ++bounce) {
        const std::vector<Ray>& rays = bounce == 1 ? paths.camera.rays : paths.diffuse.back().rays;
        std::vector<Hit> hits(rays.size());
        tree.intersect(rays, hits, variation.trace_options(false));
        const std::string number = std::to_string(bounce);
        RaySet diffuse{.name = "diffuse " + number};
        RaySet shadow{.name = "shadow " + number, .any_hit = true, .coherent = bounce == 1};
        for (std::size_t i = 0; i < rays.size(); ++i) {
            if (!hits[i]) continue;
            const auto [a, b, c] = variation.corners(mesh, hits[i]);
            Vec3f normal(normalize(cross(b - a, c - a)));
            if (!is_finite(normal)) continue;
            if (dot(normal, rays[i].direction) > 0) normal = -normal;
            const Vec3f point(a + (b - a) * double{hits[i].u} + (c - a) * double{hits[i].v});
            const Vec3f from = point + normal * size * 1e-5f;
            diffuse.rays.push_back({from, 0, cosine_weighted(normal, engine)});
            shadow.rays.push_back({from, 0, light - from, 1});
        }
        if (diffuse.rays.empty()) break;
        paths.diffuse.push_back(std::move(diffuse));
        paths.shadow.push_back(std::move(shadow));
    }
    return paths;
}

std::vector<Ray> aimed_at_zero(std::span<const Ray> camera, float distance) {
    const Vec3f eye = mean_direction(camera) * -distance;
    std::vector<Ray> rays;
    rays.reserve(camera.size());
    for (const Ray& ray : camera) rays.push_back({eye, 0, ray.direction});
    return rays;
}

}  // namespace pluck::bench
