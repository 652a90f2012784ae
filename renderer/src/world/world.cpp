#include "world/world.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "materials/albedo.hpp"

namespace pluck::renderer {
namespace {

/// In [0, 1), by the finaliser of SplitMix64. Each `purpose` gets a number of its own.
float hash_to_unit(const Hit& hit, std::uint32_t purpose) {
    std::uint64_t x = std::uint64_t{std::bit_cast<std::uint32_t>(hit.u)} << 32 |
                      std::bit_cast<std::uint32_t>(hit.v);
    x += (std::uint64_t{hit.instance} << 32 | hit.triangle) * 0x9e3779b97f4a7c15;
    x += purpose * 0xd1342543de82ef95;
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
    return static_cast<float>(x >> 40) * 0x1p-24f;
}

}  // namespace

World::World(std::shared_ptr<const Scene> scene, const RayTreeOptions& options)
    : scene_(std::move(scene)),
      geometry_(*scene_, options),
      materials_(scene_->materials),
      outlines_(*scene_, geometry_, materials_),
      covers_(*scene_, geometry_, materials_) {
    geometry_.pack();
    for (const PreparedMaterial& material : materials_.all()) {
        features_.bumps |= material.bumpy;
        features_.cut_outs |= material.cut_out;
        features_.culling |= material.culled;
        features_.blends |= material.blend;
        features_.absorption |= material.inside && material.source->absorption != Rgb{};
        features_.uv_sets = std::max<std::size_t>(features_.uv_sets, material.varying);
        for (const PreparedMaterial::Lookup& lookup : material.lookups)
            features_.uv_sets = std::max<std::size_t>(features_.uv_sets, lookup.uv_set + 1);
    }
    for (const Shape& shape : scene_->shapes) features_.cut_outs |= !shape.alphas.empty();
}

std::uint32_t World::shading_material(std::uint32_t material, SurfacePoint point, Vec3f direction,
                                      float u) const {
    const PreparedMaterial& prepared = materials_[material];
    if (!prepared.composite) return material;
    const UvSets uvs = prepared.textured_blend ? uvs_at(geometry_.shape(point), point) : UvSets{};
    return materials_.resolve(material, prepared.sided && geometry_.is_behind(point, direction),
                              uvs, u);
}

Vec3f World::emission(SurfacePoint point) const {
    const PreparedMaterial& material = materials_[material_at(point)];
    const Texture& texture = material.source->emission_texture;
    if (!texture) return material.emission;
    return material.emission * emission_at(texture, uvs_at(geometry_.shape(point), point)[texture]);
}

float World::opacity(SurfacePoint point) const {
    const Shape& shape = geometry_.shape(point);
    float alpha = 1;
    if (!shape.alphas.empty()) {
        // In this form, equal alphas give that very value.
        const auto [a, b, c] = shape.mesh.triangles()[point.triangle];
        const std::vector<float>& alphas = shape.alphas;
        alpha = alphas[a] + (alphas[b] - alphas[a]) * point.u + (alphas[c] - alphas[a]) * point.v;
    }
    return opacity_at(scene_->materials[material_at(point)], uvs_at(shape, point),
                      alpha > 0 ? std::min(alpha, 1.f) : 0);
}

bool World::passes_alpha_test(const Hit& hit) const {
    const SurfacePoint point = geometry_.locate(hit);
    return !cut_out(point) || hash_to_unit(hit, 0) < opacity(point);
}

Vec3f World::transmittance(const Hit& hit, Vec3f direction) const {
    const SurfacePoint point = geometry_.locate(hit);
    const PreparedMaterial& material =
        materials_[shading_material(material_at(point), point, direction, hash_to_unit(hit, 1))];
    if (!(material.lobes & lobe::pane)) return {};

    const Shape& shape = geometry_.shape(point);
    const UvSets uvs = uvs_at(shape, point);
    std::array<Rgba, static_cast<std::size_t>(TextureSlot::count)> texels;
    for (std::size_t i = 0; i < material.lookups.size(); ++i) {
        const PreparedMaterial::Lookup& lookup = material.lookups[i];
        texels[i] = texel_at(*lookup.texture, uvs[*lookup.texture], lookup.color);
    }
    Vec3f normal = normalize(smooth_normal(point));
    if (!is_finite(normal)) normal = geometry_.world_triangle(point).normal();
    return pane_transmittance(
        material.lobes,
        bsdf_params_at(material, {material, texels.data()}, vertex_color(shape, point)),
        std::abs(dot(normal, Vec3f(normalize(Vec3d(direction))))));
}

}  // namespace pluck::renderer
