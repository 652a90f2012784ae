#include "proximity/depth/depth_shape.hpp"

#include <algorithm>
#include <limits>

#include <pluck/accel/topology.hpp>

#include "core/topology/weld.hpp"
#include "proximity/depth/hull_depth.hpp"
#include "proximity/motion/separation.hpp"

namespace pluck::accel {
namespace {

// Whether the middle of every triangle is within `noise` of the hull's surface; the rest of it is
// then within three times that. A triangle's own plane is too unsure to show a dent, as that of a
// sliver with rounded corners may lean any way.
bool lies_on_hull(const PreciseLeaves& leaves, const SupportMap& hull, double noise) {
    const SupportMap point;
    const double reach = std::max(leaves.tree().reach + leaves.rounding_error(), 0x1p-40);
    // A plane that touches the hull. Neighbours come one after the other, and often share it.
    Vec3d normal;
    double offset = std::numeric_limits<double>::infinity();
    const auto near_plane = [&](Vec3d direction, Vec3d middle) {
        normal = direction;
        offset = dot(hull.furthest(normal), normal);
        return offset - dot(middle, normal) <= noise;
    };
    for (std::uint32_t leaf = 0; leaf < leaves.tree().leaf_count; ++leaf) {
        for (int lane = 0; lane < std::ssize(leaves.tree().leaves[leaf].triangles()); ++lane) {
            const Corners corners = leaves.triangle(leaf, lane);
            const Vec3d middle = (corners[0] + corners[1] + corners[2]) / 3.0;
            if (offset - dot(middle, normal) <= noise) continue;
            const Vec3d own = face_normal(corners);
            const bool outward = dot(own, middle - hull.center()) > 0;
            if (own != Vec3d{} && near_plane(outward ? own : -own, middle)) continue;
            const HullDepth nearest = hull_depth(hull, point, {.translation = middle}, reach);
            if (!near_plane(nearest.normal, middle)) return false;
        }
    }
    return true;
}

// A plate that is hardly thicker than the noise lies on its hull, whatever its outline.
bool is_thick_and_closed(const Mesh& mesh, double noise) {
    double area = 0;
    for (std::size_t id = 0; id < mesh.triangles().size(); ++id) {
        const auto [a, b, c] = mesh.precise_corners(id);
        area += length(cross(b - a, c - a)) / 2;
    }
    return topology_of(mesh).volume > 4 * noise * area;
}

}  // namespace

DepthShape::DepthShape(const Mesh& mesh, const PreciseLeaves& leaves, const Solid& solid)
    : hull(mesh, leaves),
      has_inside(solid.has_inside()),
      deepest_dent(3 * rounding_noise(mesh)),
      convex(has_inside && lies_on_hull(leaves, hull, rounding_noise(mesh)) &&
             is_thick_and_closed(mesh, rounding_noise(mesh))) {}

}  // namespace pluck::accel
