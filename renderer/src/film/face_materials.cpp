#include "film/face_materials.hpp"

#include <algorithm>
#include <cstdint>
#include <ranges>
#include <vector>

#include <pluck/internal/face_materials.hpp>

namespace pluck::renderer {

std::optional<Scene> without_face_materials(const Scene& scene) {
    const auto after_default = scene.materials | std::views::drop(1);
    if (std::ranges::none_of(after_default, scenes::is_face_material)) return std::nullopt;
    Scene plain{scene.shapes, scene.instances, {}, scene.lights};
    std::vector<std::uint32_t> renumbered;
    for (const Material& material : scene.materials) {
        if (plain.materials.empty() || !scenes::is_face_material(material)) {
            plain.materials.push_back(material);
        }
        renumbered.push_back(static_cast<std::uint32_t>(plain.materials.size() - 1));
    }
    const auto is_of_faces = [&](std::uint32_t index) {
        return scenes::is_face_material(scene.materials.at(index));
    };
    for (Shape& shape : plain.shapes) {
        if (std::ranges::any_of(shape.triangle_materials, is_of_faces)) {
            shape.triangle_materials.clear();
        }
        if (shape.material < renumbered.size()) shape.material = renumbered[shape.material];
        for (std::uint32_t& index : shape.triangle_materials) index = renumbered.at(index);
    }
    return plain;
}

}  // namespace pluck::renderer
