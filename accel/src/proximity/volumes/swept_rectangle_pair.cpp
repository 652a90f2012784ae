// The distance between two rectangles, after Larsen, Gottschalk, Lin and Manocha. Points on two
// edges are the closest if each lies beyond the other's edge. If no edges have such points, a
// corner faces the inside of a rectangle or the two cross, and a gap along a normal is the answer.
#include "proximity/volumes/swept_rectangle_pair.hpp"

#include <bit>

#include "proximity/volumes/oriented_box_pair.hpp"

namespace pluck::accel {
namespace {

double within(double x, double half_size) {
    return std::min(std::max(x, -half_size), half_size);
}

// Two rectangles in the frame of the first.
class RectanglePair {
public:
    explicit RectanglePair(const BoxPair& boxes)
        : half_a_{boxes.half_a.x, boxes.half_a.y},
          half_b_{boxes.half_b.x, boxes.half_b.y},
          offset_{boxes.offset.x, boxes.offset.y, boxes.offset.z},
          offset_in_b_{boxes.offset_in_b().x, boxes.offset_in_b().y} {
        const Axes& rows = boxes.turn.rows;
        axes_b_ = {{{rows[0].x, rows[1].x, rows[2].x}, {rows[0].y, rows[1].y, rows[2].y}}};
    }

    // Zero unless the closest points are both on edges.
    double edge_distance() const {
        for (unsigned left = candidates(); left != 0; left &= left - 1) {
            const double squared = squared_distance_if_closest(edges(std::countr_zero(left)));
            if (squared >= 0) return std::sqrt(squared);
        }
        return 0;
    }

private:
    // The edge of A that faces along its axis i, towards `side_a`, and likewise of B.
    struct Edges {
        int i, j;
        double side_a, side_b;
    };

    static constexpr Edges edges(int number) {
        return {number & 1, number >> 1 & 1, 1.0 - (number >> 1 & 2), 1.0 - (number >> 2 & 2)};
    }

    // A bit for each of the 16 pairs in which both edges reach beyond the other. Which ones
    // do is unpredictable, so they are found without a branch.
    unsigned candidates() const {
        unsigned mask = 0;
#pragma GCC unroll 16
        for (int number = 0; number < 16; ++number) {
            const auto [i, j, side_a, side_b] = edges(number);
            const double cosine = side_a * side_b * axes_b_[j][i];
            const double b_beyond_a = side_a * offset_[i] + cosine * half_b_[j] +
                                      (std::abs(axes_b_[1 - j][i]) * half_b_[1 - j] - half_a_[i]);
            const double a_beyond_b = cosine * half_a_[i] - side_b * offset_in_b_[j] +
                                      (std::abs(axes_b_[j][1 - i]) * half_a_[1 - i] - half_b_[j]);
            mask |= static_cast<unsigned>(std::min(b_beyond_a, a_beyond_b) >= 0) << number;
        }
        return mask;
    }

    // Negative if the edges' closest points are not the rectangles'.
    double squared_distance_if_closest(const Edges& pair) const {
        const auto [i, j, side_a, side_b] = pair;
        // From here A's edge runs along y through zero, and faces along x.
        const auto turned = [axis = i, side = side_a](const std::array<double, 3>& v) {
            return Vec3d{side * v[axis], v[1 - axis], v[2]};
        };
        const Vec3d outward = turned(axes_b_[j]) * side_b, direction = turned(axes_b_[1 - j]);
        const Vec3d middle = turned(offset_) + outward * half_b_[j] - Vec3d{half_a_[i], 0, 0};

        // Summed from small terms, the sine keeps its digits for edges that are nearly parallel.
        const double squared_sine = direction.x * direction.x + direction.z * direction.z;
        const double crossing =
            squared_sine > 0 ? -(middle.x * direction.x + middle.z * direction.z) / squared_sine
                             : 0;
        const double on_a =
            within(middle.y + within(crossing, half_b_[1 - j]) * direction.y, half_a_[1 - i]);
        const Vec3d to_middle = middle - Vec3d{0, on_a, 0};
        const double on_b =
            within(-dot(to_middle, direction) / dot(direction, direction), half_b_[1 - j]);
        const Vec3d between = to_middle + direction * on_b;
        return std::min(between.x, -dot(between, outward)) >= 0 ? dot(between, between) : -1;
    }

    std::array<double, 2> half_a_, half_b_;
    std::array<double, 3> offset_;
    std::array<double, 2> offset_in_b_;
    std::array<std::array<double, 3>, 2> axes_b_;
};

Axes with_normal(const std::array<Vec3d, 2>& axes) {
    return {axes[0], axes[1], cross(axes[0], axes[1])};
}

}  // namespace

[[gnu::flatten]] double gap(const Rss<double>& a, const Rss<double>& b, double limit) {
    const Axes axes_a = with_normal(a.axes);
    const RelativeAxes turn(axes_a, with_normal(b.axes));
    const BoxPair flat_boxes{turn,
                             along(axes_a, b.center - a.center),
                             {a.half_size[0], a.half_size[1], 0},
                             {b.half_size[0], b.half_size[1], 0}};
    const double radii = a.radius + b.radius, faces = flat_boxes.face_gap();
    if (faces - radii > limit) return faces - radii;
    return std::max(faces, RectanglePair(flat_boxes).edge_distance()) - radii;
}

}  // namespace pluck::accel
