#include "world/outlines.hpp"

#include <cmath>
#include <map>

namespace pluck::renderer {
namespace {

/// Sums over the triangles of one material in one shape.
struct Shell {
    std::vector<std::uint32_t> triangles;
    std::vector<double> area_so_far;
    Vec3d vector_area, moment;
    double flux = 0;  ///< Of the position through the triangles.
    Box3f bounds;

    void add(std::uint32_t triangle, const Mesh& mesh) {
        const auto [a, b, c] = mesh.corners(triangle);
        const Vec3d across = cross(Vec3d(b - a), Vec3d(c - a)),
                    center = (Vec3d(a) + Vec3d(b) + Vec3d(c)) / 3;
        triangles.push_back(triangle);
        area_so_far.push_back(length(across) + (area_so_far.empty() ? 0 : area_so_far.back()));
        vector_area += across;
        moment += center * length(across);
        flux += dot(center, across);
        for (const Vec3f corner : {a, b, c}) bounds.extend(corner);
    }

    /// Whether it is more or less closed, around a negative volume.
    bool is_inside_out() const {
        constexpr double most_open = 0.3;
        const double area = area_so_far.back();
        return length(vector_area) < most_open * area && flux < dot(moment / area, vector_area);
    }
};

/// Whether most of the shell faces the front of another material, from nearby.
bool hugs_another(const Shell& shell, std::uint32_t instance, std::uint32_t material,
                  const Transform& transform, const Geometry& geometry) {
    constexpr int probes = 64, least_hugging = 48;
    constexpr double widest_gap = 0.08;
    const Box3d bounds =
        transformed({Vec3d(shell.bounds.lower), Vec3d(shell.bounds.upper)}, transform);
    std::vector<Ray> rays;
    rays.reserve(probes);
    for (int i = 0; i < probes; ++i) {
        const auto found = std::ranges::lower_bound(shell.area_so_far,
                                                    shell.area_so_far.back() * (i + 0.5) / probes);
        const WorldTriangle face = geometry.world_triangle(
            {instance, shell.triangles[found - shell.area_so_far.begin()], 0, 0});
        // Spread over the triangle too, as one may be a whole wall.
        const auto u = static_cast<float>(std::fmod(0.5 + i * 0.7548776662, 1));
        const auto v = static_cast<float>(std::fmod(0.5 + i * 0.5698402910, 1));
        const Vec3f offset = u + v < 1 ? face.edge1 * u + face.edge2 * v
                                       : face.edge1 * (1 - u) + face.edge2 * (1 - v);
        rays.push_back({.origin = face.corner + offset,
                        .direction = face.normal(),
                        .t_max = static_cast<float>(widest_gap * length(bounds.size()))});
    }
    const auto is_other = [&](const Hit& hit) {
        const SurfacePoint point = geometry.locate(hit);
        return geometry.shape(point).material_of(point.triangle) != material;
    };
    std::vector<Hit> hits(probes);
    geometry.tree().intersect(rays, hits, {.filter = is_other});
    int hugging = 0;
    for (int i = 0; i < probes; ++i)
        hugging += hits[i] && !geometry.is_behind(geometry.locate(hits[i]), rays[i].direction);
    return hugging >= least_hugging;
}

}  // namespace

Outlines::Outlines(const Scene& scene, const Geometry& geometry, const MaterialSet& materials) {
    if (std::ranges::none_of(materials.all(), &PreparedMaterial::culled)) return;
    std::vector<bool> seen(scene.shapes.size());
    for (std::uint32_t instance = 0; instance < scene.instances.size(); ++instance) {
        const auto& [index, transform] = scene.instances[instance];
        if (seen[index]) continue;
        seen[index] = true;
        const Shape& shape = scene.shapes[index];
        std::map<std::uint32_t, Shell> shells;
        for (std::uint32_t triangle = 0; triangle < shape.mesh.triangles().size(); ++triangle) {
            const std::uint32_t material = shape.material_of(triangle);
            if (materials[material].culled) shells[material].add(triangle, shape.mesh);
        }
        for (const auto& [material, shell] : shells) {
            if (shell.is_inside_out() &&
                hugs_another(shell, instance, material, transform, geometry))
                hulls_.emplace_back(index, material);
        }
    }
    std::ranges::sort(hulls_);
}

}  // namespace pluck::renderer
