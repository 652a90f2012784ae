#include "checks.hpp"

#include <cmath>

namespace pluck::fuzz {
namespace {

bool is_light(Rgb color) {
    return is_finite(Vec3f{color.r, color.g, color.b}) &&
           std::min({color.r, color.g, color.b}) >= 0;
}

bool is_share(Rgb color) {
    return is_light(color) && max_component(color) <= 1;
}

void check_material(const Material& m) {
    require(is_share(m.base_color) && is_share(m.specular), "a reflectance is out of range");
    require(is_share({m.metallic, m.transmission, m.roughness}) && is_share({m.opacity}),
            "a share is out of range");
    require(is_light(m.emission), "the emission is out of range");
    require(is_light(m.absorption), "the absorption is out of range");
    require(is_share(
                {m.clearcoat.weight.value, m.clearcoat.roughness.value, m.sheen.roughness.value}) &&
                is_share(m.sheen.color.value),
            "a layer is out of range");
    require(m.ior > 0 && is_finite(Vec3f{m.ior, m.normal_scale, m.bump_scale}),
            "a factor is out of range");
}

void check_shape(const Shape& shape, std::size_t materials) {
    const std::size_t vertices = shape.mesh.vertices().size(),
                      triangles = shape.mesh.triangles().size();
    for (const std::size_t size :
         {shape.normals.size(), shape.uvs.size(), shape.colors.size(), shape.tangents.size(),
          shape.second_uvs.size(), shape.alphas.size()}) {
        require(size == 0 || size == vertices, "an attribute is incomplete");
    }
    require(shape.triangle_materials.empty() || shape.triangle_materials.size() == triangles,
            "the materials are incomplete");
    for (std::size_t i = 0; i < triangles; ++i)
        require(shape.material_of(i) < materials, "a material does not exist");
    for (const Vec3f normal : shape.normals) {
        require(normal == Vec3f{} || std::abs(length(normal) - 1) < 1e-3,
                "a normal is no unit vector");
    }
    for (const float alpha : shape.alphas) require(is_share({alpha}), "an alpha is out of range");
    for (const Uv uv : shape.uvs) require(is_finite(Vec3f{uv.u, uv.v}), "a UV is not finite");
    for (const Rgb color : shape.colors)
        require(is_light(color), "a vertex colour is out of range");
}

}  // namespace

void check_sound(const Scene& scene) {
    for (const Material& material : scene.materials) check_material(material);
    for (const Shape& shape : scene.shapes) check_shape(shape, scene.materials.size());
    for (const auto& [mesh, place] : scene.instances) {
        require(mesh < scene.shapes.size(), "an instance's shape does not exist");
        require(is_finite(place.x) && is_finite(place.y) && is_finite(place.z) &&
                    is_finite(place.translation),
                "a transform is not finite");
    }
    std::uint64_t in_parts = 0;
    for (const auto& [instance, begin, end, part] : scene.part_runs) {
        require(instance < scene.instances.size() && part < scene.part_names.size() &&
                    begin < end &&
                    end <= scene.shapes[scene.instances[instance].mesh].mesh.triangles().size(),
                "a part's run is out of range");
        in_parts += end - begin;
    }
    require(in_parts == triangle_count(scene), "the parts do not hold each triangle once");
    for (const Light& light : scene.lights) {
        require(
            is_light(light.intensity) && is_finite(light.position) && is_finite(light.direction),
            "a light is out of range");
    }
}

}  // namespace pluck::fuzz
