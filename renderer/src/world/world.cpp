#include "world/world.hpp"

#include <bit>
#include <cmath>

#include "world/texture.hpp"

namespace pluck::renderer {
namespace {

Uv uv_at(const Shape& shape, Place place) {
    if (shape.uvs.empty()) return {};
    const auto [a, b, c] = shape.mesh.triangles()[place.triangle];
    const Uv p = shape.uvs[a], q = shape.uvs[b], r = shape.uvs[c];
    return {p.u + (q.u - p.u) * place.u + (r.u - p.u) * place.v,
            p.v + (q.v - p.v) * place.u + (r.v - p.v) * place.v};
}

Vec3f unit_or(Vec3f v, Vec3f fallback) {
    const float square = dot(v, v);
    return square > 1e-36f && square < 1e36f ? v * (1 / std::sqrt(square)) : fallback;
}

/// Turns a vector in a texture's frame (along its u, along its v, out of the surface) to the world.
Vec3f from_texture_frame(Vec3f local, const Texture& texture, const Shape& shape, Place place,
                         const Patch& patch, Vec3f normal) {
    const auto [a, b, c] = shape.mesh.triangles()[place.triangle];
    const Uv p = texture.transform(shape.uvs[a]), q = texture.transform(shape.uvs[b]),
             r = texture.transform(shape.uvs[c]);
    const float winding = (q.u - p.u) * (r.v - p.v) - (q.v - p.v) * (r.u - p.u);
    if (winding == 0) return normal;
    const Vec3f along_u = (patch.edge1 * (r.v - p.v) - patch.edge2 * (q.v - p.v)) * (1 / winding);
    const Vec3f along_v = (patch.edge2 * (q.u - p.u) - patch.edge1 * (r.u - p.u)) * (1 / winding);
    const Vec3f tangent = unit_or(along_u - normal * dot(normal, along_u), {});
    const Vec3f across = cross(normal, tangent);
    const float handedness = std::copysign(1.f, dot(across, along_v));
    return unit_or(tangent * local.x + across * (local.y * handedness) + normal * local.z, normal);
}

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
        cut_out_ |= look.cut_out;
    }
}

Appearance World::appearance(Place place) const {
    const Shape& shape = geometry_.shape(place);
    const Rgb tint = shape.colors.empty() ? Rgb{1, 1, 1} : interpolate(shape.colors, shape, place);
    return appearance_at(scene_->materials[material_at(place)], uv_at(shape, place),
                         to_vector(tint));
}

Vec3f World::emission(Place place) const {
    const Material& material = scene_->materials[material_at(place)];
    return to_vector(material.emission) *
           color_at(material.emission_texture, uv_at(geometry_.shape(place), place));
}

float World::opacity(Place place) const {
    return opacity_at(scene_->materials[material_at(place)], uv_at(geometry_.shape(place), place));
}

Vec3f World::bumped_normal(Place place) const {
    const Patch patch = geometry_.patch(place);
    const Shape& shape = geometry_.shape(place);
    const Vec3f flat = patch.normal(), smooth = unit_or(smooth_normal(place), flat);
    const Vec3f normal = smooth * std::copysign(1.f, dot(smooth, flat));
    if (shape.uvs.empty()) return normal;

    const Material& material = scene_->materials[material_at(place)];
    const Uv uv = uv_at(shape, place);
    Vec3f tilted = normal;
    if (const Texture& texture = material.normal_texture) {
        const Vec3f local =
            normal_at(texture, uv) * Vec3f{material.normal_scale, -material.normal_scale, 1};
        tilted = from_texture_frame(local, texture, shape, place, patch, tilted);
    }
    if (const Texture& texture = material.bump_texture) {
        const Uv slope = slope_at(texture, uv);
        const Vec3f local{-slope.u * material.bump_scale, -slope.v * material.bump_scale, 1};
        tilted = from_texture_frame(local, texture, shape, place, patch, tilted);
    }
    return dot(tilted, flat) > 0 ? tilted : normal;
}

bool World::stops(const Hit& hit) const {
    const Place place = geometry_.locate(hit);
    return !looks_[material_at(place)].cut_out || hash_to_unit(hit) < opacity(place);
}

}  // namespace pluck::renderer
