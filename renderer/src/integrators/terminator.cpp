#include "integrators/terminator.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace pluck::renderer {
namespace {

/// From a point of a triangle to the mean of its projections on the vertices' tangent planes, where
/// those lie on the side of `normal`.
Vec3f bulge(const Geometry& geometry, SurfacePoint point, Vec3f normal) {
    const Shape& shape = geometry.shape(point);
    if (shape.normals.empty()) return {};
    const Triangle& corners = shape.mesh.triangles()[point.triangle];
    const std::array normals{shape.normals[corners[0]], shape.normals[corners[1]],
                             shape.normals[corners[2]]};
    if (normals[0] == normals[1] && normals[0] == normals[2]) return {};

    const WorldTriangle triangle = geometry.world_triangle(point);
    const Vec3f position = triangle.edge1 * point.u + triangle.edge2 * point.v;
    const std::array offsets{-position, triangle.edge1 - position, triangle.edge2 - position};
    const std::array weights{1 - point.u - point.v, point.u, point.v};
    Vec3f sum;
    for (int i = 0; i < 3; ++i) {
        const Vec3f up = geometry.world_normal(point, normals[i]);
        const float rise = dot(offsets[i], up);
        if (rise * dot(up, normal) > 0) sum += up * (weights[i] * rise / dot(up, up));
    }
    return sum;
}

}  // namespace

void lift_grazing_rays(const World& world, const Vertices& vertices, const HitList& hits,
                       Tracer& tracer, Table<ShadowRay>& grazing, Table<ShadowRay>& legs,
                       Table<ShadowRay>& shadows) {
    const auto emit = [&](ShadowRay<Scalar> shadow, Vec3f lift) {
        if (lift == Vec3f{} && !(dot(vertices.surfaces[shadow.slot].normal, shadow.direction) > 0))
            return;
        shadow.origin += lift;
        if (std::isfinite(shadow.t_max)) shadow.direction -= lift;
        shadow.slot = vertices.paths[shadow.slot].slot;
        shadows.push_back(shadow);
    };
    legs.clear();
    for (std::size_t i = 0; i < grazing.size(); ++i) {
        const ShadowRay<Scalar> shadow = grazing[i];
        const SurfaceInteraction<Scalar> surface = vertices.surfaces[shadow.slot];
        // It fades as the light rises, so that other shadows stay where they are.
        const float cosine = dot(surface.normal, shadow.direction) / length(shadow.direction);
        const Vec3f lift = bulge(world.geometry(), hits[shadow.slot].point, surface.normal) *
                           std::clamp(1 - cosine / grazing_cosine, 0.f, 1.f);
        if (dot(lift, surface.normal) > surface.ray_offset) {
            grazing.set(legs.size(), shadow);
            legs.push_back({shadow.origin, lift, 1, {}, vertices.paths[shadow.slot].slot});
        } else {
            emit(shadow, {});
        }
    }
    const std::span<const std::uint8_t> blocked = tracer.occluded(legs, false);
    for (std::size_t i = 0; i < legs.size(); ++i)
        emit(grazing[i], blocked[i] ? Vec3f{} : legs[i].direction);
    grazing.clear();
}

}  // namespace pluck::renderer
