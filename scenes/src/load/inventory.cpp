#include <pluck/internal/inventory.hpp>

#include <set>

#include "scene/material_parts.hpp"

namespace pluck::scenes {
namespace {

void count_materials(const Scene& scene, Inventory& inventory) {
    std::vector<std::uint64_t> copies(scene.shapes.size()), triangles(scene.materials.size());
    for (const MeshInstance& instance : scene.instances) ++copies[instance.mesh];
    for (std::size_t i = 0; i < scene.shapes.size(); ++i) {
        const Shape& shape = scene.shapes[i];
        inventory.vertices += copies[i] * shape.mesh.vertices().size();
        for (std::size_t k = 0; k < shape.mesh.triangles().size(); ++k) {
            triangles[shape.material_of(k)] += copies[i];
        }
    }
    std::set<const ByteImage*> images;
    for (std::size_t i = 0; i < scene.materials.size(); ++i) {
        if (triangles[i] == 0) continue;
        const Material& m = scene.materials[i];
        inventory.materials.push_back(m.name);
        if (m.emission != Rgb{}) inventory.emitting_triangles += triangles[i];
        for (const Texture* texture : textures_of(m)) images.insert(texture->image.get());
    }
    inventory.textures = images.size();
}

}  // namespace

Inventory take_inventory(const LoadedScene& loaded) {
    const Scene& scene = loaded.scene;
    Inventory inventory{.triangles = triangle_count(scene),
                        .area = surface_area(scene),
                        .bounds = world_bounds(scene)};
    count_materials(scene, inventory);
    inventory.part_triangles.resize(scene.part_names.size());
    for (const PartRun& run : scene.part_runs)
        inventory.part_triangles[run.part] += run.end - run.begin;
    // A lone mesh is reported as its file counts it. Among several, the repeats cannot be placed.
    if (scene.shapes.size() == 1)
        inventory.vertices -= scene.instances.size() * loaded.seam_vertices;
    return inventory;
}

}  // namespace pluck::scenes
