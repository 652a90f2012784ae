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
        const Look& look = looks_.emplace_back(material);
        glossy_ |= look.glossy;
        bumpy_ |= look.bumpy;
        cut_out_ |= look.cut_out;
    }
}

Appearance World::appearance(Place place, Uv uv) const {
    const Shape& shape = geometry_.shape(place);
    const Rgb tint = shape.colors.empty() ? Rgb{1, 1, 1} : interpolate(shape.colors, shape, place);
    return appearance_at(scene_->materials[material_at(place)], uv, to_vector(tint));
}

Vec3f World::emission(Place place) const {
    const Material& material = scene_->materials[material_at(place)];
    return to_vector(material.emission) *
           color_at(material.emission_texture, uv_at(geometry_.shape(place), place));
}

float World::opacity(Place place) const {
    return opacity_at(scene_->materials[material_at(place)], uv_at(geometry_.shape(place), place));
}

Tilt<One> World::tilt(Place place, Uv uv) const {
    const Shape& shape = geometry_.shape(place);
    if (shape.uvs.empty()) return {};
    const Material& material = scene_->materials[material_at(place)];
    Vec3f normal{0, 0, 1};
    if (material.normal_texture) {
        normal = normal_at(material.normal_texture, uv) *
                 Vec3f{material.normal_scale, -material.normal_scale, 1};
    }
    if (material.bump_texture) {
        const Uv slope = slope_at(material.bump_texture, uv);
        normal -= Vec3f{slope.u, slope.v, 0} * (material.bump_scale * normal.z);
    }

    const UvTransform& map =
        (material.normal_texture ? material.normal_texture : material.bump_texture).transform;
    const auto [a, b, c] = shape.mesh.triangles()[place.triangle];
    const Uv p = map(shape.uvs[a]), q = map(shape.uvs[b]), r = map(shape.uvs[c]);
    const float winding = (q.u - p.u) * (r.v - p.v) - (q.v - p.v) * (r.u - p.u);
    if (winding == 0) return {};
    const float sign = std::copysign(1.f, winding);
    return {(r.v - p.v) * sign, (p.v - q.v) * sign, {normal.x, normal.y * sign, normal.z}};
}

void World::prefetch_textures(Place place, Uv uv) const {
    const Material& material = scene_->materials[material_at(place)];
    for (const Texture* texture : {&material.base_color_texture, &material.roughness_texture,
                                   &material.normal_texture, &material.bump_texture}) {
        if (*texture) prefetch_texels(*texture, uv);
    }
}

bool World::stops(const Hit& hit) const {
    const Place place = geometry_.locate(hit);
    return !looks_[material_at(place)].cut_out || hash_to_unit(hit) < opacity(place);
}

}  // namespace pluck::renderer
