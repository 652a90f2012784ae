#include "world/tangent_space.hpp"

#include <array>
#include <cmath>

#include "geometry/angles.hpp"

namespace pluck::renderer {
namespace {

/// Zero if it has no direction.
Vec3f unit_or_zero(Vec3d vector) {
    const double size = length(vector);
    return size > 0 && std::isfinite(size) ? Vec3f(vector / size) : Vec3f{};
}

}  // namespace

// The helpers of `perturbation` are inlined, as their small results would stall on the stack.
[[gnu::always_inline]] inline UvTriangle<Scalar> TangentSpace::shape_uvs(
    const Texture& texture) const {
    return row_.uv_sets[texture ? texture.uv_set : 0].triangles[row_.index];
}

/// Only its edges.
[[gnu::always_inline]] inline UvTriangle<Scalar> TangentSpace::image_uvs(
    const Texture& texture) const {
    const UvTriangle<Scalar> uvs = shape_uvs(texture);
    const Uv &x = texture.transform.u_axis, &y = texture.transform.v_axis;
    return {0,
            0,
            x.u * uvs.u1 + y.u * uvs.v1,
            x.v * uvs.u1 + y.v * uvs.v1,
            x.u * uvs.u2 + y.u * uvs.v2,
            x.v * uvs.u2 + y.v * uvs.v2};
}

[[gnu::always_inline]] inline TangentSpace::Basis TangentSpace::derived_basis(
    const UvTriangle<Scalar>& uvs) const {
    const float winding = uvs.u1 * uvs.v2 - uvs.v1 * uvs.u2;
    if (winding == 0) return {{}, 1};
    const float sign = std::copysign(1.f, winding);
    return {(triangle().edge1 * uvs.v2 - triangle().edge2 * uvs.v1) * sign,
            -sign * triangle().front};
}

[[gnu::always_inline]] inline TangentSpace::Basis TangentSpace::basis_for(
    const Texture& texture) const {
    const Shape& shape = world_.geometry().shape(point_);
    if (!shape.tangents.empty()) {
        const Triangle& corners = shape.mesh.triangles()[point_.triangle];
        const std::array weights{1 - point_.u - point_.v, point_.u, point_.v};
        Tangent mean{{}, 0};
        for (int i = 0; i < 3; ++i) {
            mean.direction += shape.tangents[corners[i]].direction * weights[i];
            mean.handedness += shape.tangents[corners[i]].handedness * weights[i];
        }
        const Transform& transform = world_.scene().instances[point_.instance].transform;
        const Vec3f tangent = unit_or_zero(transform.vector(Vec3d(mean.direction)));
        if (tangent != Vec3f{})
            return {tangent, std::copysign(1.f, mean.handedness) * triangle().front};
    }
    if (material_.normal_mapping.right_handed)
        return {derived_basis(shape_uvs(texture)).tangent, 1};
    return derived_basis(image_uvs(texture));
}

Vec3f TangentSpace::front_normal() const {
    const Vec3f flat =
        unit_or_zero(cross(Vec3d(triangle().edge1), Vec3d(triangle().edge2)) * triangle().front);
    const Vec3f smooth = unit_or_zero(Vec3d(triangle().vertex_normal));
    return smooth == Vec3f{} ? flat : smooth * std::copysign(1.f, dot(smooth, flat));
}

Vec3f TangentSpace::to_world(const Basis& basis, Vec3f local) const {
    const Vec3f normal = front_normal();
    const Vec3f x = unit_or_zero(Vec3d(basis.tangent - normal * dot(normal, basis.tangent)));
    return x * local.x + cross(normal, x) * (local.y * basis.handedness) + normal * local.z;
}

/// From a rise per unit of the bump texture's u and v, to one per unit of length along the basis.
Uv TangentSpace::world_slope(Basis basis, Uv slope) const {
    const UvTriangle<Scalar> uvs = image_uvs(material_.bump_texture);
    const double rise1 = slope.u * uvs.u1 + slope.v * uvs.v1,
                 rise2 = slope.u * uvs.u2 + slope.v * uvs.v2;
    const auto edge1 = Vec3d(triangle().edge1), edge2 = Vec3d(triangle().edge2);
    const Vec3d across = cross(edge1, edge2);
    const auto gradient = Vec3f(cross(edge2 * rise1 - edge1 * rise2, across) / dot(across, across));
    return {dot(gradient, to_world(basis, {1, 0, 0})), dot(gradient, to_world(basis, {0, 1, 0}))};
}

NormalPerturbation<Scalar> TangentSpace::perturbation() const {
    const Texture& bumps = material_.bump_texture;
    const Basis basis = material_.normal_texture ? basis_for(material_.normal_texture)
                                                 : derived_basis(image_uvs(bumps));
    Vec3f normal = texels_.normal(TextureSlot::normal, material_.normal_scale);
    if (const Rgba* rise = texels_.find(TextureSlot::bump)) {
        const Uv slope = material_.normal_mapping.world_units
                             ? world_slope(basis, {(*rise)[0], (*rise)[1]})
                             : Uv{(*rise)[0] / static_cast<float>(bumps.image->width),
                                  -(*rise)[1] / static_cast<float>(bumps.image->height)};
        normal -= Vec3f{slope.u, slope.v, 0} * (material_.bump_scale * normal.z);
    }
    return {basis.tangent, {normal.x, normal.y * basis.handedness, normal.z}};
}

Vec3f TangentSpace::anisotropy_direction() const {
    const Microfacets::Anisotropy& anisotropy = material_.microfacets.anisotropy;
    Vec3f local = anisotropy.texture ? texels_.normal(TextureSlot::anisotropy, 1) : Vec3f{1, 0, 0};
    if (anisotropy.rotation != 0) {
        const double angle = radians(anisotropy.rotation), c = std::cos(angle), s = std::sin(angle);
        local = Vec3f(Vec3d{c * local.x - s * local.y, s * local.x + c * local.y, 0});
    }
    const Basis basis = basis_for(anisotropy.texture);
    return unit_or_zero(Vec3d(to_world(basis, {local.x, local.y, 0})));
}

Vec3f TangentSpace::clearcoat_normal() const {
    const Clearcoat& coat = material_.clearcoat;
    if (!coat.normal_texture) return {};
    return to_world(basis_for(coat.normal_texture),
                    texels_.normal(TextureSlot::clearcoat_normal, coat.normal_scale));
}

}  // namespace pluck::renderer
