// A triangle against an axis-aligned box, by separating axes (Akenine-Moeller, 2001).
#pragma once

#include "core/geometry/corners.hpp"
#include "proximity/volumes/aligned_box.hpp"
#include "proximity/volumes/oriented_box_pair.hpp"

namespace pluck::accel {

/// A triangle in the frame of a tree, with what its tests against that tree's boxes have in common.
class TriangleBoxTest {
public:
    explicit TriangleBoxTest(const Corners& corners)
        : corners_(corners),
          lower_(min(min(corners[0], corners[1]), corners[2])),
          upper_(max(max(corners[0], corners[1]), corners[2])),
          normal_(cross(corners[1] - corners[0], corners[2] - corners[0])) {
        if (normal_ != Vec3d{}) normal_ = normalize(normal_);
        // A sliver's normal is mostly rounding, so its corners need not be level.
        const Vec3d heights = along(corners, normal_);
        low_ = -max_component(-heights);
        high_ = max_component(heights);
    }

    bool overlap(const Aabb<double>& box, double margin, SeparatingAxes axes) const {
        if (max_component(gaps_along_box(box)) > margin || gap_along_normal(box) > margin) {
            return false;
        }
        if (axes == SeparatingAxes::faces) return true;
        const Vec3d half_size = box.half_size + Vec3d{margin, margin, margin};
        const Vec3d a = corners_[0] - box.center, b = corners_[1] - box.center,
                    c = corners_[2] - box.center;
        return !edge_separates(a, b, c, half_size) && !edge_separates(b, c, a, half_size) &&
               !edge_separates(c, a, b, half_size);
    }

    double gap(const Aabb<double>& box, double limit) const {
        const double faces =
            std::max(std::sqrt(squared_clearance(gaps_along_box(box))), gap_along_normal(box));
        const Vec3d line = (corners_[0] + corners_[1] + corners_[2]) * (1.0 / 3) - box.center;
        if (faces > limit || line == Vec3d{}) return faces;
        const double nearest = -max_component(-along(corners_, line)) - dot(line, box.center);
        return std::max(faces, (nearest - dot(abs(line), box.half_size)) / length(line));
    }

private:
    Vec3d gaps_along_box(const Aabb<double>& box) const {
        return max(lower_ - box.center, box.center - upper_) - box.half_size;
    }

    double gap_along_normal(const Aabb<double>& box) const {
        const double height = dot(normal_, box.center);
        return std::max(low_ - height, height - high_) - dot(abs(normal_), box.half_size);
    }

    // Tries the edge crossed with each axis of a box at zero. Component i of cross(edge, p) is the
    // height of p along the product with axis i.
    static bool edge_separates(Vec3d from, Vec3d to, Vec3d opposite, Vec3d h) {
        const Vec3d edge = to - from, m = abs(edge);
        const Vec3d near = cross(edge, from), far = cross(edge, opposite);
        const Vec3d reach{h.y * m.z + h.z * m.y, h.z * m.x + h.x * m.z, h.x * m.y + h.y * m.x};
        return max_component(max(min(near, far), -max(near, far)) - reach) > 0;
    }

    Corners corners_;
    Vec3d lower_, upper_, normal_;
    double low_, high_;
};

}  // namespace pluck::accel
