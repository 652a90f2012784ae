#include "proximity/depth/depth_shape.hpp"

#include <algorithm>
#include <limits>

#include <pluck/accel/topology.hpp>

#include "core/topology/weld.hpp"
#include "proximity/depth/hull_depth.hpp"
#include "proximity/motion/separation.hpp"

namespace pluck::accel {
namespace {

struct TangentPlane {
    Vec3d normal;
    double offset = std::numeric_limits<double>::infinity();

    double depth_of(Vec3d point) const { return offset - dot(point, normal); }
};

// Planes that touch the hull, with one within `noise` of the middle of every triangle; the rest of
// it is then within three times that. None if there is a dent. A triangle's own plane is too unsure
// to show one, as that of a sliver with rounded corners may lean any way.
std::vector<TangentPlane> tangent_planes(const PreciseLeaves& leaves, const SupportMap& hull,
                                         double noise) {
    const SupportMap point;
    const double reach = std::max(leaves.tree().reach + leaves.rounding_error(), 0x1p-40);
    const auto tangent = [&](Vec3d normal) {
        return TangentPlane{normal, dot(hull.furthest(normal), normal)};
    };
    std::vector<TangentPlane> planes;
    for (std::uint32_t leaf = 0; leaf < leaves.tree().leaf_count; ++leaf) {
        for (int lane = 0; lane < std::ssize(leaves.tree().leaves[leaf].triangles()); ++lane) {
            const Corners corners = leaves.triangle(leaf, lane);
            const Vec3d middle = (corners[0] + corners[1] + corners[2]) / 3.0;
            // Neighbours come one after the other, and often share a plane.
            if (!planes.empty() && planes.back().depth_of(middle) <= noise) continue;
            const Vec3d own = face_normal(corners);
            TangentPlane plane;
            if (own != Vec3d{}) plane = tangent(dot(own, middle - hull.center()) > 0 ? own : -own);
            if (plane.depth_of(middle) > noise)
                plane = tangent(hull_depth(hull, point, {.translation = middle}, reach).normal);
            if (plane.depth_of(middle) > noise) return {};
            planes.push_back(plane);
        }
    }
    return planes;
}

Vec3d mean_corner(const Mesh& mesh) {
    Vec3d sum;
    for (std::size_t id = 0; id < mesh.triangles().size(); ++id) {
        for (const Vec3d& corner : mesh.precise_corners(id)) sum += corner;
    }
    return sum / (3.0 * static_cast<double>(mesh.triangles().size()));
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
    : hull_(mesh, leaves),
      solid_(solid.has_inside() ? &solid : nullptr),
      noise_(rounding_noise(mesh)) {
    if (!solid_) return;
    const std::vector<TangentPlane> planes = tangent_planes(leaves, hull_, noise_);
    convex_ = !planes.empty() && is_thick_and_closed(mesh, noise_);
    constexpr std::size_t most_scanned_planes = 2048;
    if (!convex_ || planes.size() > most_scanned_planes) return;
    center_ = mean_corner(mesh);
    std::vector<Vec3d> poles(planes.size());
    for (std::size_t i = 0; i < planes.size(); ++i) {
        poles[i] = planes[i].normal / planes[i].depth_of(center_);
    }
    poles_ = in_blocks(poles);
}

bool DepthShape::holds(Vec3d point) const {
    if (poles_.empty()) return solid_ && solid_->locate(point).inside;
    return dot(furthest_point(poles_, point - center_), point - center_) <= 1;
}

}  // namespace pluck::accel
