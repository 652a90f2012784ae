#include <pluck/internal/world_ray_tree.hpp>

#include <tbb/task_arena.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "rays/mixed/world_ray_state.hpp"

namespace pluck {
namespace {

Box3d bounds_in_doubles(const Mesh& mesh) {
    return {Vec3d(mesh.bounds().lower), Vec3d(mesh.bounds().upper)};
}

Box3d bounds_of_instances(std::span<const Mesh> meshes, std::span<const MeshInstance> instances,
                          Vec3d origin) {
    Box3d all;
    for (const auto& [index, transform] : instances) {
        const Mesh& mesh = meshes[index];
        if (mesh.triangles().empty()) continue;
        Transform placed = transform;
        placed.translation = transform.point(mesh.origin()) - origin;
        all.extend(transformed(bounds_in_doubles(mesh), placed));
    }
    return all;
}

}  // namespace

WorldRayTree::State::State(const Mesh& mesh, const RayTreeOptions& tree_options)
    : instanced(false),
      meshes{mesh},
      options(tree_options),
      tree(mesh, options),
      rounder(bounds_in_doubles(mesh), tree.origin()) {}

WorldRayTree::State::State(std::vector<Mesh> all_meshes, std::vector<MeshInstance> all_instances,
                           const RayTreeOptions& tree_options)
    : instanced(true),
      meshes(std::move(all_meshes)),
      instances(std::move(all_instances)),
      options(tree_options),
      tree(meshes, instances, options),
      rounder(bounds_of_instances(meshes, instances, tree.origin()), tree.origin()) {
    inverses.reserve(instances.size());
    for (const MeshInstance& instance : instances) inverses.push_back(inverse(instance.transform));
}

const std::vector<RayTree>& WorldRayTree::State::tree_of_each_mesh() const {
    // Isolated, or this thread could take up another query while it waits for a parallel build,
    // and come to wait for itself.
    std::call_once(mesh_trees_built, [this] {
        tbb::this_task_arena::isolate([this] {
            mesh_trees.clear();
            for (const Mesh& mesh : meshes) mesh_trees.emplace_back(mesh, options);
        });
    });
    return mesh_trees;
}

WorldRayTree::WorldRayTree(const Mesh& mesh, const RayTreeOptions& options)
    : state_(std::make_shared<const State>(mesh, options)) {}

WorldRayTree::WorldRayTree(std::vector<Mesh> meshes, std::vector<MeshInstance> instances,
                           const RayTreeOptions& options)
    : state_(std::make_shared<const State>(std::move(meshes), std::move(instances), options)) {}

const RayTree& WorldRayTree::tree() const {
    return state_->tree;
}

bool WorldRayTree::has_instances() const {
    return state_->instanced;
}

std::vector<Crossing> WorldRayTree::crossings(std::span<const WorldRay> rays) const {
    const State& state = *state_;
    std::vector<Crossing> all;
    if (!state.instanced) {
        const Crossings found = find_crossings(state.tree, rays);
        all.reserve(found.hits.size());
        for (std::size_t i = 0; i < rays.size(); ++i) {
            for (const WorldHit& hit : found.of(i)) all.push_back({{hit}, i});
        }
        return all;
    }

    // A filter that lets each ray through everything learns which instances it meets.
    std::vector<std::uint32_t> met;
    const TraceOptions listing{.filter = [&](const Hit& hit) {
        met.push_back(hit.instance);
        return false;
    }};
    for (std::size_t i = 0; i < rays.size(); ++i) {
        const Ray rounded = state.rounder.round(rays[i], State::rounding_margin);
        Hit unused;
        met.clear();
        state.tree.intersect({&rounded, 1}, {&unused, 1}, listing);
        std::ranges::sort(met);
        met.erase(std::unique(met.begin(), met.end()), met.end());
        for (const std::uint32_t instance : met) {
            const RayTree& tree = state.tree_of_each_mesh()[state.instances[instance].mesh];
            const WorldRay local = state.local(rays[i], instance);
            for (const WorldHit& hit : find_crossings(tree, {&local, 1}).hits) {
                all.push_back({{hit, instance}, i});
            }
        }
    }
    std::ranges::sort(all, {}, [](const Crossing& crossing) {
        return std::tuple(crossing.ray, crossing.t, crossing.instance, crossing.triangle);
    });
    return all;
}

bool WorldRayTree::holds(const InstanceHit& hit) const {
    return hit.instance < (state_->instanced ? state_->instances.size() : 1) &&
           hit.triangle < state_->mesh_of(hit.instance).triangles().size();
}

Vec3d WorldRayTree::point(const InstanceHit& hit) const {
    const Vec3d point = hit_point(state_->mesh_of(hit.instance), hit);
    return state_->instanced ? state_->instances[hit.instance].transform.point(point) : point;
}

Vec3d WorldRayTree::normal(const InstanceHit& hit) const {
    const Vec3d normal = state_->mesh_of(hit.instance).normal(hit.triangle);
    if (!state_->instanced || normal == Vec3d{}) return normal;
    const Transform& back = state_->inverses[hit.instance];
    return normalize(Vec3d{dot(back.x, normal), dot(back.y, normal), dot(back.z, normal)});
}

}  // namespace pluck
