#include "geometry/geometry.hpp"

namespace pluck::renderer {
namespace {

/// Copies are worth their memory until they add this many triangles.
constexpr std::uint64_t most_repeated_triangles = 500'000;

std::optional<Mesh> merge_if_cheap(const Scene& scene) {
    std::uint64_t stored = 0;
    for (const Shape& shape : scene.shapes) stored += shape.mesh.triangles().size();
    const std::uint64_t seen = triangle_count(scene);
    if (seen > stored + most_repeated_triangles || seen > Mesh::max_triangles) return {};
    return flatten(scene);
}

RayTree instanced_tree(const Scene& scene, const RayTreeOptions& options) {
    std::vector<Mesh> meshes;
    meshes.reserve(scene.shapes.size());
    for (const Shape& shape : scene.shapes) meshes.push_back(shape.mesh);
    return {meshes, scene.instances, options};
}

}  // namespace

Geometry::Geometry(const Scene& scene, const RayTreeOptions& options)
    : scene_(scene),
      merged_(merge_if_cheap(scene)),
      tree_(merged_ ? RayTree(*merged_, options) : instanced_tree(scene, options)),
      origin_(tree_.origin()) {
    std::uint32_t first_triangle = 0;
    instances_.reserve(scene.instances.size());
    for (const MeshInstance& instance : scene.instances) {
        const Shape& shape = scene.shapes[instance.mesh];
        const bool rotated_or_scaled =
            instance.transform != Transform{.translation = instance.transform.translation};
        instances_.push_back({&shape, first_triangle, rotated_or_scaled,
                              determinant(instance.transform) < 0, !shape.normals.empty(),
                              !shape.colors.empty()});
        first_triangle += static_cast<std::uint32_t>(shape.mesh.triangles().size());
        if (!merged_) bounds_.extend(bounds(instance));
    }
    if (merged_) bounds_ = merged_->bounds();
}

Box3f Geometry::bounds(const MeshInstance& instance) const {
    const Mesh& mesh = scene_.shapes[instance.mesh].mesh;
    if (mesh.bounds().empty()) return {};
    const Box3d box = transformed(
        {Vec3d(mesh.bounds().lower) + mesh.origin(), Vec3d(mesh.bounds().upper) + mesh.origin()},
        instance.transform);
    return {Vec3f(box.lower - origin_), Vec3f(box.upper - origin_)};
}

WorldTriangle Geometry::transformed_triangle(SurfacePoint point) const {
    const Transform& transform = scene_.instances[point.instance].transform;
    const Mesh& mesh = shape(point).mesh;
    const auto [a, b, c] = mesh.corners(point.triangle);
    const Vec3d offset = transform.point(mesh.origin()) - origin_;
    // The tree takes each ray to the mesh's frame in floats, which rounds it once more.
    const Vec3d magnitude =
        abs(transform.x * a.x) + abs(transform.y * a.y) + abs(transform.z * a.z) + abs(offset);
    return {Vec3f(transform.vector(Vec3d(a)) + offset), Vec3f(transform.vector(Vec3d(b - a))),
            Vec3f(transform.vector(Vec3d(c - a))), instances_[point.instance].mirrored ? -1.f : 1.f,
            0x1p-21f * static_cast<float>(max_component(magnitude))};
}

Vec3f Geometry::transform_normal(SurfacePoint point, Vec3f normal) const {
    const Transform& t = scene_.instances[point.instance].transform;
    const Vec3d transformed_normal =
        cross(t.y, t.z) * normal.x + cross(t.z, t.x) * normal.y + cross(t.x, t.y) * normal.z;
    return Vec3f(transformed_normal *
                 (1 / std::max(max_component(abs(transformed_normal)), 1e-300)));
}

}  // namespace pluck::renderer
