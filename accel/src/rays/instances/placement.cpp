#include "rays/instances/placement.hpp"

#include <string>

#include <pluck/error.hpp>

#include "core/geometry/padding.hpp"

namespace pluck::accel {
namespace {

[[noreturn]] void refuse_instance(std::size_t index, const std::string& cause) {
    throw InputError("instance " + std::to_string(index) + ": " + cause);
}

}  // namespace

Placements place_instances(std::span<const Mesh> meshes, std::span<const MeshInstance> instances) {
    if (instances.size() > Mesh::max_triangles) {
        throw InputError("there are more than " + std::to_string(Mesh::max_triangles) +
                         " instances");
    }
    Placements result;
    std::vector<Box3d> boxes;
    Box3d all;
    for (std::uint32_t i = 0; i < instances.size(); ++i) {
        const auto& [index, transform] = instances[i];
        if (index >= meshes.size()) refuse_instance(i, "there is no mesh " + std::to_string(index));
        const Mesh& mesh = meshes[index];
        const Transform to_world = transform * Transform{.translation = mesh.origin()};
        Transform to_mesh;
        try {
            to_mesh = inverse(to_world);
        } catch (const InputError& error) {
            refuse_instance(i, error.what());
        }
        if (mesh.triangles().empty()) continue;
        const Box3f bounds = padded(mesh.bounds());
        result.placed.push_back({to_mesh, index, i});
        boxes.push_back(transformed({Vec3d(bounds.lower), Vec3d(bounds.upper)}, to_world));
        all.extend(boxes.back());
    }

    result.origin = Mesh::origin_for(all);
    for (std::size_t i = 0; i < boxes.size(); ++i) {
        Placement& placement = result.placed[i];
        placement.to_mesh = placement.to_mesh * Transform{.translation = result.origin};
        const Vec3d lower = boxes[i].lower - result.origin, upper = boxes[i].upper - result.origin;
        if (!(max_component(max(-lower, upper)) <= Mesh::max_coordinate)) {
            refuse_instance(placement.instance, "it reaches beyond 1e18");
        }
        result.boxes.push_back(padded({Vec3f(lower), Vec3f(upper)}));
    }
    return result;
}

}  // namespace pluck::accel
