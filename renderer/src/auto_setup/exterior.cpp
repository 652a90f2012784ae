#include "auto_setup/exterior.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "geometry/angles.hpp"

namespace pluck::renderer {
namespace {

/// Calls `visit` with points whose convex hull holds the scene.
template <class Visit>
void for_each_extreme(const World& world, const Visit& visit) {
    const Geometry& geometry = world.geometry();
    if (const std::optional<Mesh>& mesh = geometry.merged()) {
        // A vertex that no triangle uses may lie anywhere.
        const auto [lower, upper] = mesh->bounds();
        for (const Vec3f vertex : mesh->vertices()) visit(min(max(vertex, lower), upper));
        return;
    }
    for (const MeshInstance& instance : world.scene().instances) {
        const Box3f box = geometry.bounds(instance);
        for (int corner = 0; corner < 8 && !box.empty(); ++corner) {
            visit({(corner & 1 ? box.upper : box.lower).x, (corner & 2 ? box.upper : box.lower).y,
                   (corner & 4 ? box.upper : box.lower).z});
        }
    }
}

/// The share of the mesh's area that lies flat on the low side of its bounds, for each axis.
Vec3d ground_area_shares(const Mesh& mesh) {
    const std::size_t count = mesh.triangles().size();
    const Vec3f ground = mesh.bounds().lower + mesh.bounds().size() * 1e-3f;
    Vec3d areas;
    double total = 0;
    for (std::size_t i = 0; i < count; i += 1 + count / 200'000) {
        const auto [a, b, c] = mesh.corners(i);
        const double area = length(cross(Vec3d(b - a), Vec3d(c - a)));
        const Vec3f top = max(a, max(b, c));
        total += area;
        for (int axis = 0; axis < 3; ++axis) areas[axis] += top[axis] <= ground[axis] ? area : 0;
    }
    return total > 0 ? areas / total : areas;
}

/// The share of the mesh's plan that its lowest points span when an axis is up, or 0 if they lie
/// to one side, so that it would topple.
float support_share(const Mesh& mesh, int up) {
    const Box3f& bounds = mesh.bounds();
    const float base_top = bounds.lower[up] + 0.03f * bounds.size()[up];
    Box3f base;
    for (const Vec3f vertex : mesh.vertices()) {
        if (vertex[up] <= base_top) base.extend(min(max(vertex, bounds.lower), bounds.upper));
    }
    float share = 1;
    for (const int axis : {(up + 1) % 3, (up + 2) % 3}) {
        const float middle = bounds.center()[axis];
        if (!(base.lower[axis] < middle && middle < base.upper[axis])) return 0;
        share *= base.size()[axis] / bounds.size()[axis];
    }
    return share;
}

/// The share of the surface seen from one side that faces more of the model.
float concavity(const VisibilitySampler& sampler, const ViewBasis& side) {
    constexpr int grid = 48;
    const Vec3f size = sampler.bounds().size();
    const auto slope = [&](Vec3f axis) {
        return axis * (dot(size, abs(axis)) / (8 * sampler.size()));
    };
    std::vector<Ray> outward;
    for (const VisibilitySample& sample :
         sampler.cast_grid(sampler.bounds().center() + side.front * (4 * sampler.size()),
                           -side.front, slope(side.right), slope(side.up), grid, grid)) {
        if (!sample.front()) continue;
        const Vec3f point = sample.ray.origin + sample.ray.direction * sample.distance;
        outward.push_back({point, 0.02f * sampler.size(), sample.normal});
    }
    const auto facing = std::ranges::count_if(sampler.cast(outward), &VisibilitySample::hit);
    return static_cast<float>(facing) / static_cast<float>(outward.size() + 1);
}

}  // namespace

ViewBasis orient_to_front(const VisibilitySampler& sampler, const ViewBasis& basis) {
    const ViewBasis behind{-basis.right, basis.up, -basis.front};
    constexpr float clear_margin = 0.03f;
    return concavity(sampler, behind) > concavity(sampler, basis) + clear_margin ? behind : basis;
}

bool is_untextured_mesh(const World& world) {
    const std::vector<Shape>& shapes = world.scene().shapes;
    return shapes.size() == 1 && shapes[0].uvs.empty() && world.geometry().merged();
}

bool is_z_up(const World& world) {
    const Vec3f size = world.geometry().bounds().size();
    if (size.z < 0.25f * std::min(size.x, size.y)) return true;
    const Mesh& mesh = *world.geometry().merged();
    if (support_share(mesh, 2) > 0.25f && support_share(mesh, 1) == 0) return true;
    const Vec3d on_ground = ground_area_shares(mesh);
    return on_ground.z > 0.02 && on_ground.z > 1.5 * on_ground.y;
}

Viewpoint fit_in_view(const World& world, Vec3f back, Vec3f up, FovTangents tangents) {
    const Box3f& bounds = world.geometry().bounds();
    const Vec3f right = normalize(cross(up, back)), above = cross(back, right),
                center = bounds.center();
    // Each side of the frustum is pushed in until it touches; opposite sides meet at the eye.
    constexpr float none = -std::numeric_limits<float>::infinity();
    Vec3f high{none, none, none}, low = high;
    for_each_extreme(world, [&](Vec3f point) {
        const Vec3f offset = point - center;
        const Vec3f across{dot(offset, right), dot(offset, above), 0};
        const Vec3f widening = Vec3f{tangents.x, tangents.y, 1} * dot(offset, back);
        high = max(high, widening + across);
        low = max(low, widening - across);
    });
    const float distance =
        std::max({(high.x + low.x) / (2 * tangents.x), (high.y + low.y) / (2 * tangents.y),
                  high.z + 0.01f * max_component(bounds.size())});
    const Vec3f target = center + right * ((high.x - low.x) / 2) + above * ((high.y - low.y) / 2);
    return {target + back * distance, target};
}

Viewpoint three_quarter_view(const World& world, const ViewBasis& basis, FovTangents tangents) {
    constexpr float filled = 0.86f;
    const Vec3f size = world.geometry().bounds().size();
    const float width = dot(size, abs(basis.right)), height = dot(size, abs(basis.up)),
                depth = dot(size, abs(basis.front));
    const double azimuth = radians(depth > 1.5f * width ? 60 : 28);
    const double elevation = radians(height < 0.4f * std::min(width, depth) ? 40 : 20);
    const Vec3d level =
        Vec3d(basis.front) * std::cos(azimuth) + Vec3d(basis.right) * std::sin(azimuth);
    const auto back = Vec3f(level * std::cos(elevation) + Vec3d(basis.up) * std::sin(elevation));
    return fit_in_view(world, back, basis.up, {tangents.x * filled, tangents.y * filled});
}

}  // namespace pluck::renderer
