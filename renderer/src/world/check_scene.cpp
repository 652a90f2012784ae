#include "world/check_scene.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <pluck/error.hpp>

#include "textures/texture.hpp"

namespace pluck::renderer {
namespace {

/// Each of the `fault_in` functions names what is wrong, or returns null.
using Fault = const char*;

bool is_fraction(float value) {
    return value >= 0 && value <= 1;
}

bool is_fraction(Rgb color) {
    return is_fraction(color.r) && is_fraction(color.g) && is_fraction(color.b);
}

bool is_radiometric(Rgb color) {
    return is_finite(to_vector(color)) && color.r >= 0 && color.g >= 0 && color.b >= 0;
}

bool is_valid_texture(const Texture& texture) {
    if (!texture) return true;
    const ByteImage& image = *texture.image;
    return texture.channel < 4 && image.width > 0 && image.height > 0 &&
           image.rgba.size() == std::size_t{4} * image.width * image.height;
}

Fault fault_in(const Shape& shape, const Scene& scene) {
    for (const std::size_t size : {shape.normals.size(), shape.uvs.size(), shape.colors.size()}) {
        if (size != 0 && size != shape.mesh.vertices().size()) {
            return "its normals, uvs and colors must be none or one per vertex";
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

Fault fault_in(const Material& m, const Scene&) {
    if (!is_fraction(m.base_color) || !is_fraction(m.specular)) {
        return "its base_color and specular must be from 0 to 1";
    }
    for (const float share : {m.metallic, m.transmission, m.roughness, m.opacity}) {
        if (!is_fraction(share)) {
            return "its metallic, transmission, roughness and opacity must be from 0 to 1";
        }
    }
    if (!(m.ior >= 1) || !std::isfinite(m.ior)) return "its ior must be finite and at least 1";
    if (!is_radiometric(m.emission)) return "its emission must be finite and not negative";
    for (const Texture* texture :
         {&m.base_color_texture, &m.specular_texture, &m.emission_texture, &m.metallic_texture,
          &m.roughness_texture, &m.transmission_texture, &m.opacity_texture, &m.normal_texture,
          &m.bump_texture}) {
        if (!is_valid_texture(*texture))
            return "a texture needs four bytes a pixel and a channel below 4";
    }
    return nullptr;
}

Fault fault_in(const Light& light, const Scene&) {
    if (!is_radiometric(light.intensity)) return "its intensity must be finite and not negative";
    if (!is_finite(light.position)) return "its position must be finite";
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

Fault fault_in(const Environment& environment) {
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
    if (const Fault fault = fault_in(scene.environment.value_or(Environment{}))) {
        throw InputError(fmt::format("the environment: {}", fault));
    }
}

}  // namespace pluck::renderer
