#include <pluck/accel/ray_tree.hpp>

#include <optional>
#include <string>

#include <pluck/error.hpp>

#include "core/build/box_bvh.hpp"
#include "rays/binary/binary_caster.hpp"
#include "rays/instances/placement.hpp"
#include "rays/queries/ray_model.hpp"
#include "rays/wide/wide_caster.hpp"

namespace pluck {

using accel::check_batch;
using accel::RayModel;

void accel::check_batch(std::size_t rays, std::size_t results) {
    if (rays != results) {
        throw InputError("a batch of " + std::to_string(rays) + " rays has room for " +
                         std::to_string(results) + " results");
    }
}

RayTree::RayTree(std::shared_ptr<const RayModel> model) : model_(std::move(model)) {}

RayTree::RayTree(const Mesh& mesh, const RayTreeOptions& options) {
    auto caster = accel::is_wide(options.traversal) ? accel::make_wide_caster(mesh, options)
                                                    : accel::make_binary_caster(mesh, options);
    model_ = std::make_shared<RayModel>(RayModel{std::move(caster), mesh.origin(), mesh});
}

RayTree::RayTree(std::span<const Mesh> meshes, std::span<const MeshInstance> instances,
                 const RayTreeOptions& options) {
    accel::Placements placements = accel::place_instances(meshes, instances);
    auto caster = accel::is_wide(options.traversal)
                      ? accel::make_wide_caster(meshes, placements, options)
                      : accel::make_binary_caster(meshes, placements, options);
    model_ =
        std::make_shared<RayModel>(RayModel{std::move(caster), placements.origin, std::nullopt});
}

Vec3d RayTree::origin() const {
    return model_->origin;
}

void RayTree::intersect(std::span<const Ray> rays, std::span<Hit> hits,
                        const TraceOptions& options) const {
    check_batch(rays.size(), hits.size());
    model_->caster->intersect(rays, hits, options);
}

void RayTree::occluded(std::span<const Ray> rays, std::span<std::uint8_t> flags,
                       const TraceOptions& options) const {
    check_batch(rays.size(), flags.size());
    model_->caster->occluded(rays, flags, options);
}

Hit RayTree::intersect(const Ray& ray) const {
    return model_->caster->intersect(ray);
}

bool RayTree::occluded(const Ray& ray) const {
    return model_->caster->occluded(ray);
}

void RayTree::measure(std::span<const Ray> rays, std::span<RayCost> costs) const {
    check_batch(rays.size(), costs.size());
    model_->caster->measure(rays, costs);
}

RayTree RayTree::refitted(const Mesh& moved) const {
    const auto& [caster, origin, mesh] = *model_;
    if (!mesh) throw InputError("a tree over instances cannot be refitted");
    if (moved.triangles().size() != mesh->triangles().size()) {
        throw InputError("cannot refit a tree of " + std::to_string(mesh->triangles().size()) +
                         " triangles to a mesh of " + std::to_string(moved.triangles().size()));
    }
    return RayTree(
        std::make_shared<RayModel>(RayModel{caster->refitted(moved), moved.origin(), moved}));
}

RayTreeStats RayTree::stats() const {
    return model_->caster->stats();
}

}  // namespace pluck
