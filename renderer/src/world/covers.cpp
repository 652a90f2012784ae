#include "world/covers.hpp"

#include <algorithm>
#include <array>

namespace pluck::renderer {
namespace {

/// Of the scene's diagonal. The shadow of a smaller face is a few pixels.
constexpr float least_cover_size = 0.02f;
/// Bounds the search in a scene made of large faces.
constexpr int most_cover_candidates = 4096;

float longest_edge(Vec3f edge1, Vec3f edge2) {
    return std::max({length(edge1), length(edge2), length(edge2 - edge1)});
}

/// Whether, near each corner, the front of a parallel triangle is close ahead.
bool faces_a_sheet(const WorldTriangle& face, const Geometry& geometry) {
    constexpr float widest_gap = 0.15f, least_cosine = 0.99f;
    constexpr std::array<Uv, 3> probes{{{0.15f, 0.15f}, {0.7f, 0.15f}, {0.15f, 0.7f}}};
    const float reach = widest_gap * longest_edge(face.edge1, face.edge2);
    const Vec3f normal = face.normal();
    return std::ranges::all_of(probes, [&](Uv probe) {
        const Vec3f point = face.corner + face.edge1 * probe.u + face.edge2 * probe.v;
        const Hit hit = geometry.tree().intersect({point, reach / 1024, normal, reach});
        return hit &&
               dot(geometry.world_triangle(geometry.locate(hit)).normal(), normal) < -least_cosine;
    });
}

/// The single-sided triangles that are large within their shape. A lamp is never a cover.
std::vector<std::uint32_t> large_culled_triangles(const Shape& shape,
                                                  const MaterialSet& materials) {
    const float least = least_cover_size * length(shape.mesh.bounds().size());
    std::vector<std::uint32_t> found;
    for (std::uint32_t triangle = 0; triangle < shape.mesh.triangles().size(); ++triangle) {
        const PreparedMaterial& material = materials[shape.material_of(triangle)];
        if (!material.culled || material.emissive) continue;
        const auto [a, b, c] = shape.mesh.corners(triangle);
        if (longest_edge(b - a, c - a) >= least) found.push_back(triangle);
    }
    return found;
}

}  // namespace

Covers::Covers(const Scene& scene, const Geometry& geometry, const MaterialSet& materials) {
    if (std::ranges::none_of(materials.all(), &PreparedMaterial::culled)) return;
    const float least = least_cover_size * length(geometry.bounds().size());
    std::vector<std::optional<std::vector<std::uint32_t>>> by_shape(scene.shapes.size());
    int candidates = 0;
    for (std::uint32_t instance = 0; instance < scene.instances.size(); ++instance) {
        if (length(geometry.bounds(scene.instances[instance]).size()) < least) continue;
        const std::uint32_t shape = scene.instances[instance].mesh;
        auto& triangles = by_shape[shape];
        if (!triangles) triangles = large_culled_triangles(scene.shapes[shape], materials);
        for (const std::uint32_t triangle : *triangles) {
            const WorldTriangle face = geometry.world_triangle({instance, triangle, 0, 0});
            if (longest_edge(face.edge1, face.edge2) < least) continue;
            if (faces_a_sheet(face, geometry)) faces_.emplace_back(instance, triangle);
            if (++candidates == most_cover_candidates) return;
        }
    }
}

std::vector<Covers::Face> Covers::seen_through(const Geometry& geometry, Vec3f eye) const {
    std::vector<Face> seen;
    for (const auto& [instance, triangle] : faces_) {
        const WorldTriangle face = geometry.world_triangle({instance, triangle, 0, 0});
        const Vec3f direction = face.corner + (face.edge1 + face.edge2) / 3.f - eye;
        if (dot(face.normal(), direction) > 0 &&
            !geometry.tree().occluded({eye, 0, direction, 1 - 1e-4f})) {
            seen.emplace_back(instance, triangle);
        }
    }
    return seen;
}

}  // namespace pluck::renderer
