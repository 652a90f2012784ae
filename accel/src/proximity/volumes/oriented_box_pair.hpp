// Separating-axis tests between two boxes.
//
// The tests in this folder come in pairs. `overlap` is false only if the volumes are more than
// `margin` apart. `gap` is a lower bound on their distance that may be negative, and may stop
// improving once it exceeds `limit`. The caller's margin covers their rounding.
#pragma once

#include "proximity/volumes/fitting/principal_axes.hpp"
#include "proximity/volumes/oriented_box.hpp"
#include "proximity/volumes/positive_part.hpp"

namespace pluck::accel {

/// Which separating axes to try.
enum class SeparatingAxes {
    all,
    /// "SAT-lite" (van den Bergen, 1997) leaves out the nine products of two edges.
    faces,
};

/// How a second frame is rotated against a first.
struct RelativeAxes {
    /// Row i holds the first frame's axis i in the second's coordinates.
    Axes rows, magnitudes;

    RelativeAxes(const Axes& a, const Axes& b)
        : rows{along(b, a[0]), along(b, a[1]), along(b, a[2])},
          magnitudes{abs(rows[0]), abs(rows[1]), abs(rows[2])} {}
};

/// The sum of the axes, each times its coordinate. It undoes `along`.
constexpr Vec3d combine(const Axes& axes, Vec3d v) {
    return axes[0] * v.x + axes[1] * v.y + axes[2] * v.z;
}

/// The squared distance that gaps along three axes at right angles add up to.
inline double squared_clearance(Vec3d gaps) {
    const Vec3d positive = positive_part(gaps);
    return dot(positive, positive);
}

/// Two boxes in the frame of the first.
struct BoxPair {
    const RelativeAxes& turn;
    Vec3d offset;  // from A's centre to B's
    Vec3d half_a, half_b;

    Vec3d offset_in_b() const { return combine(turn.rows, offset); }

    Vec3d gaps_along_a() const { return abs(offset) - half_a - along(turn.magnitudes, half_b); }
    Vec3d gaps_along_b() const {
        return abs(offset_in_b()) - half_b - combine(turn.magnitudes, half_a);
    }

    /// Along A's axis I crossed with each of B's, times the length of that product. Where edges are
    /// parallel this is rounding noise, which the margin exceeds.
    template <int I>
    Vec3d gaps_across_edges() const {
        constexpr int j = (I + 1) % 3, k = (I + 2) % 3;
        const Vec3d m = turn.magnitudes[I], h = half_b;
        const Vec3d reach_a = turn.magnitudes[k] * half_a[j] + turn.magnitudes[j] * half_a[k];
        const Vec3d reach_b{h.y * m.z + h.z * m.y, h.z * m.x + h.x * m.z, h.x * m.y + h.y * m.x};
        return abs(turn.rows[j] * offset[k] - turn.rows[k] * offset[j]) - reach_a - reach_b;
    }

    bool overlap(double margin, SeparatingAxes axes) const {
        const auto open = [margin](Vec3d gaps) { return max_component(gaps) > margin; };
        if (open(gaps_along_a()) || open(gaps_along_b())) return false;
        if (axes == SeparatingAxes::faces) return true;
        return !open(
            max(max(gaps_across_edges<0>(), gaps_across_edges<1>()), gaps_across_edges<2>()));
    }

    /// The distance of each box from the other's bounds in its own frame, whichever is more.
    double face_gap() const {
        return std::sqrt(
            std::max(squared_clearance(gaps_along_a()), squared_clearance(gaps_along_b())));
    }

    /// Adds the gap along the line between the centres, which is tight for boxes far apart.
    double gap(double limit) const {
        const double faces = face_gap(), squared = dot(offset, offset);
        if (faces > limit || squared == 0) return faces;
        const double reach = dot(abs(offset), half_a) + dot(abs(offset_in_b()), half_b);
        const double line = (squared - reach) / std::sqrt(squared);
        return faces > 0 ? std::max(faces, line) : line;
    }
};

inline bool overlap(const Obb<double>& a, const Obb<double>& b, double margin) {
    const RelativeAxes turn(a.axes, b.axes);
    return BoxPair{turn, along(a.axes, b.center - a.center), a.half_size, b.half_size}.overlap(
        margin, SeparatingAxes::all);
}

inline double gap(const Obb<double>& a, const Obb<double>& b, double limit) {
    const RelativeAxes turn(a.axes, b.axes);
    return BoxPair{turn, along(a.axes, b.center - a.center), a.half_size, b.half_size}.gap(limit);
}

}  // namespace pluck::accel
