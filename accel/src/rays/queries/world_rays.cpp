#include <pluck/accel/world_rays.hpp>

#include <tbb/parallel_for.h>

#include <algorithm>
#include <vector>

#include <pluck/error.hpp>

#include "rays/precise/crossings.hpp"
#include "rays/queries/ray_model.hpp"

namespace pluck {
namespace {

constexpr std::size_t rays_per_task = 256;

const Mesh& only_mesh(const accel::RayModel& model) {
    if (!model.mesh) throw InputError("rays in doubles need a tree over one mesh, not instances");
    return *model.mesh;
}

}  // namespace

void cast_rays(const RayTree& tree, std::span<const WorldRay> rays, std::span<WorldHit> hits) {
    accel::check_batch(rays.size(), hits.size());
    const accel::RayModel& model = accel::RayModel::of(tree);
    const Mesh& mesh = only_mesh(model);
    const auto cast_from = [&](std::size_t first) {
        for (std::size_t i = first; i < std::min(first + rays_per_task, rays.size()); ++i) {
            hits[i] = accel::nearest_hit(*model.caster, mesh, rays[i]);
        }
    };
    if (rays.size() <= rays_per_task) return cast_from(0);
    tbb::parallel_for(std::size_t{0}, rays.size(), rays_per_task, cast_from);
}

Crossings find_crossings(const RayTree& tree, std::span<const WorldRay> rays) {
    const accel::RayModel& model = accel::RayModel::of(tree);
    const Mesh& mesh = only_mesh(model);
    const accel::TriangleCopies copies(mesh);
    std::vector<Crossings> parts((rays.size() + rays_per_task - 1) / rays_per_task);
    tbb::parallel_for(std::size_t{0}, rays.size(), rays_per_task, [&](std::size_t first) {
        Crossings& part = parts[first / rays_per_task];
        for (std::size_t i = first; i < std::min(first + rays_per_task, rays.size()); ++i) {
            accel::add_crossings(*model.caster, mesh, copies, rays[i], part.hits);
            part.starts.push_back(part.hits.size());
        }
    });
    Crossings all;
    for (const Crossings& part : parts) {
        for (const std::size_t end : std::span(part.starts).subspan(1)) {
            all.starts.push_back(all.hits.size() + end);
        }
        all.hits.insert(all.hits.end(), part.hits.begin(), part.hits.end());
    }
    return all;
}

Vec3d hit_point(const Mesh& mesh, const WorldHit& hit) {
    const auto [a, b, c] = mesh.precise_corners(hit.triangle);
    return mesh.origin() + (a + ((b - a) * hit.u + (c - a) * hit.v));
}

}  // namespace pluck
