#include "world/world.hpp"

#include <bit>
#include <cmath>

#include "textures/texture.hpp"

namespace pluck::renderer {
namespace {

/// In [0, 1), by the finaliser of SplitMix64.
float hash_to_unit(const Hit& hit) {
    std::uint64_t x = std::uint64_t{std::bit_cast<std::uint32_t>(hit.u)} << 32 |
                      std::bit_cast<std::uint32_t>(hit.v);
    x += (std::uint64_t{hit.instance} << 32 | hit.triangle) * 0x9e3779b97f4a7c15;
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
    return static_cast<float>(x >> 40) * 0x1p-24f;
}

}  // namespace

World::World(std::shared_ptr<const Scene> scene, const RayTreeOptions& options)
    : scene_(std::move(scene)), geometry_(*scene_, options) {
    for (const Material& material : scene_->materials) {
        const PreparedMaterial& prepared = prepared_materials_.emplace_back(material);
        glossy_ |= prepared.glossy;
        bumpy_ |= prepared.bumpy;
        cut_out_ |= prepared.cut_out;
    }
}

BsdfParams World::bsdf_params(SurfacePoint point, Uv uv) const {
    const Shape& shape = geometry_.shape(point);
    const Rgb tint = shape.colors.empty() ? Rgb{1, 1, 1} : interpolate(shape.colors, shape, point);
    return bsdf_params_at(scene_->materials[material_at(point)], uv, to_vector(tint));
}

Vec3f World::emission(SurfacePoint point) const {
    const Material& material = scene_->materials[material_at(point)];
    return to_vector(material.emission) *
           renderer::emission_at(material.emission_texture, uv_at(geometry_.shape(point), point));
}

float World::opacity(SurfacePoint point) const {
    return opacity_at(scene_->materials[material_at(point)], uv_at(geometry_.shape(point), point));
}

NormalPerturbation<Scalar> World::normal_perturbation(SurfacePoint point, Uv uv) const {
    const Shape& shape = geometry_.shape(point);
    if (shape.uvs.empty()) return {};
    const Material& material = scene_->materials[material_at(point)];
    Vec3f normal{0, 0, 1};
    if (material.normal_texture) {
        normal = normal_at(material.normal_texture, uv) *
                 Vec3f{material.normal_scale, -material.normal_scale, 1};
    }
    if (material.bump_texture) {
        const Uv gradient = gradient_at(material.bump_texture, uv);
        normal -= Vec3f{gradient.u, gradient.v, 0} * (material.bump_scale * normal.z);
    }

    const UvTransform& map =
        (material.normal_texture ? material.normal_texture : material.bump_texture).transform;
    const auto [a, b, c] = shape.mesh.triangles()[point.triangle];
    const Uv p = map(shape.uvs[a]), q = map(shape.uvs[b]), r = map(shape.uvs[c]);
    const float winding = (q.u - p.u) * (r.v - p.v) - (q.v - p.v) * (r.u - p.u);
    if (winding == 0) return {};
    const float sign = std::copysign(1.f, winding);
    return {(r.v - p.v) * sign, (p.v - q.v) * sign, {normal.x, normal.y * sign, normal.z}};
}

void World::prefetch_textures(SurfacePoint point, Uv uv) const {
    const Material& material = scene_->materials[material_at(point)];
    for (const Texture* texture : {&material.base_color_texture, &material.roughness_texture,
                                   &material.normal_texture, &material.bump_texture}) {
        if (*texture) prefetch_texels(*texture, uv);
    }
}

bool World::passes_alpha_test(const Hit& hit) const {
    const SurfacePoint point = geometry_.locate(hit);
    return !prepared_materials_[material_at(point)].cut_out || hash_to_unit(hit) < opacity(point);
}

}  // namespace pluck::renderer
