#include "world/check_scene.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <pluck/error.hpp>

#include "world/check_material.hpp"

namespace pluck::renderer {
namespace {

/// Each of the `fault_in` functions names what is wrong, or returns null.
using Fault = const char*;

Fault fault_in(const Shape& shape, const Scene& scene) {
    for (const std::size_t size :
         {shape.normals.size(), shape.uvs.size(), shape.colors.size(), shape.tangents.size(),
          shape.second_uvs.size(), shape.alphas.size()}) {
        if (size != 0 && size != shape.mesh.vertices().size()) {
            return "its normals, uvs, colors, tangents and alphas must be none or one per vertex";
        }
    }
    const std::vector<std::uint32_t>& materials = shape.triangle_materials;
    if (!materials.empty() && materials.size() != shape.mesh.triangles().size()) {
        return "its triangle_materials must be none or one per triangle";
    }
    const std::uint32_t last = materials.empty() ? shape.material : std::ranges::max(materials);
    return last < scene.materials.size() ? nullptr : "it uses a material that the scene lacks";
}

Fault fault_in(const MeshInstance& instance, const Scene& scene) {
    return instance.mesh < scene.shapes.size() ? nullptr : "it uses a shape that the scene lacks";
}

Fault fault_in(const Material& material, const Scene&) {
    return fault_in_material(material);
}

Fault fault_in(const Light& light, const Scene&) {
    if (!is_radiometric(light.intensity)) return "its intensity must be finite and not negative";
    if (!is_finite(light.position)) return "its position must be finite";
    if (!(light.range >= 0)) return "its range must not be negative";
    if (light.type != LightType::point && !is_finite(normalize(light.direction))) {
        return "its direction must be finite and not zero";
    }
    if (light.type == LightType::spot &&
        !(light.inner_angle >= 0 && light.inner_angle <= light.outer_angle &&
          light.outer_angle <= 180)) {
        return "its inner_angle and outer_angle must be in order, from 0 to 180";
    }
    return light.angular_diameter >= 0 && light.angular_diameter < 180
               ? nullptr
               : "its angular_diameter must be at least 0 and less than 180";
}

template <class Part>
void check_each(const char* kind, const std::vector<Part>& parts, const Scene& scene) {
    for (std::size_t i = 0; i < parts.size(); ++i) {
        if (const Fault fault = fault_in(parts[i], scene)) {
            throw InputError(fmt::format("{} {}: {}", kind, i, fault));
        }
    }
}

/// With room for a matrix that was written out to a few digits.
bool is_orthonormal(const Transform& t) {
    const Vec3d lengths{length(t.x), length(t.y), length(t.z)};
    const Vec3d cosines{dot(t.x, t.y), dot(t.y, t.z), dot(t.z, t.x)};
    return length(lengths - Vec3d{1, 1, 1}) + length(cosines) < 1e-2;
}

Fault fault_in(const Environment& environment) {
    if (!is_orthonormal(environment.orientation)) return "its orientation must not scale or shear";
    if (!is_radiometric(environment.color)) return "its colour must be finite and not negative";
    if (!std::isfinite(environment.rotation)) return "its rotation must be finite";
    return environment.image && environment.image->empty() ? "its image has no pixels" : nullptr;
}

}  // namespace

void check_scene(const Scene& scene) {
    check_each("shape", scene.shapes, scene);
    check_each("instance", scene.instances, scene);
    check_each("material", scene.materials, scene);
    check_each("light", scene.lights, scene);
    if (scene.up && !(is_finite(normalize(*scene.up)) && normalize(*scene.up) != Vec3d{})) {
        throw InputError("the scene's up must be finite and not zero");
    }
    if (const Fault fault = fault_in(scene.environment.value_or(Environment{}))) {
        throw InputError(fmt::format("the environment: {}", fault));
    }
}

}  // namespace pluck::renderer
