#include "proximity/solid/piercing.hpp"

#include <algorithm>
#include <cmath>

namespace pluck::accel {
namespace {

struct PiercingSegment {
    const PreciseLeaves& leaves;
    Vec3d from, step;
    const std::function<void(std::uint32_t, int)>& visit;

    bool meets(const Obb<float>& box) const {
        const Vec3d start = along(box.axes, from - Vec3d(box.center)), way = along(box.axes, step);
        const double margin = leaves.rounding_error() + 0x1p-20 * leaves.tree().reach;
        double enter = 0, leave = 1;
        for (int axis = 0; axis < 3; ++axis) {
            const double half = box.half_size[axis] + margin;
            if (way[axis] == 0) {
                if (std::abs(start[axis]) > half) return false;
                continue;
            }
            const double ahead = std::copysign(half, way[axis]);
            enter = std::max(enter, (-ahead - start[axis]) / way[axis]);
            leave = std::min(leave, (ahead - start[axis]) / way[axis]);
        }
        return enter <= leave;
    }

    // 0 for a miss.
    int side_through(const Corners& t) const {
        const Vec3d a = t[0] - from, b = t[1] - from, c = t[2] - from;
        const Vec3d normal = cross(t[1] - t[0], t[2] - t[0]);
        const int side = dot(step, normal) > 0 ? 1 : -1;
        const double depth = side * dot(a, normal);
        if (depth <= 0 || depth >= side * dot(step, normal)) return 0;
        const auto is_within = [&](Vec3d p, Vec3d q) { return side * dot(step, cross(p, q)) >= 0; };
        return is_within(a, b) && is_within(b, c) && is_within(c, a) ? side : 0;
    }

    void descend(std::uint32_t index) const {
        const OrientedNode& node = leaves.tree().nodes[index];
        for (int slot = 0, count = node.count(); slot < count; ++slot) {
            if (!meets(node.box(slot))) continue;
            const std::uint32_t child = node.child[slot];
            if (!node.holds_leaf(slot)) {
                descend(child);
                continue;
            }
            int lane = 0;
            for (const std::uint32_t id : leaves.tree().leaves[child].triangles()) {
                if (const int side = side_through(leaves.triangle(child, lane++))) visit(id, side);
            }
        }
    }
};

}  // namespace

void for_each_pierced(const PreciseLeaves& leaves, Vec3d from, Vec3d to,
                      const std::function<void(std::uint32_t, int)>& visit) {
    PiercingSegment{leaves, from, to - from, visit}.descend(0);
}

}  // namespace pluck::accel
