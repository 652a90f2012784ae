#include "proximity/triangles/contact.hpp"

#include <limits>
#include <utility>

#include <pluck/accel/box.hpp>

#include "core/geometry/predicates.hpp"
#include "proximity/triangles/nearest.hpp"

namespace pluck::accel {
namespace {

using Sides = std::array<int, 3>;

Sides sides_of(const Corners& points, const Corners& triangle) {
    const OrientedPlane plane(triangle[0], triangle[1], triangle[2]);
    return {plane.side(points[0]), plane.side(points[1]), plane.side(points[2])};
}

bool all_on_one_side(const Sides& sides) {
    return std::abs(sides[0] + sides[1] + sides[2]) == 3;
}

bool on_both_sides(const Sides& sides) {
    return std::max({sides[0], sides[1], sides[2]}) - std::min({sides[0], sides[1], sides[2]}) == 2;
}

bool bounds_meet(const Corners& a, const Corners& b) {
    const Box3d common{max(min(a[0], min(a[1], a[2])), min(b[0], min(b[1], b[2]))),
                       min(max(a[0], max(a[1], a[2])), max(b[0], max(b[1], b[2])))};
    return !common.empty();
}

// Convex shapes in a plane are apart only across the line of an edge, unless all lie on one line.
bool apart_seen_along(int axis, const Vec3d& p, const Vec3d& q, const Corners& t) {
    const auto turn = [axis](const Vec3d& a, const Vec3d& b, const Vec3d& c) {
        return orientation_along(axis, a, b, c);
    };
    const int inward = turn(t[0], t[1], t[2]);
    for (int i = 0; i < 3; ++i) {
        const Vec3d &from = t[i], &to = t[(i + 1) % 3];
        const int side = turn(from, to, p);
        if (side != 0 && side != inward && side == turn(from, to, q)) return true;
    }
    return all_on_one_side({turn(p, q, t[0]), turn(p, q, t[1]), turn(p, q, t[2])});
}

bool segment_touches(const Vec3d& p, const Vec3d& q, int p_side, int q_side, const Corners& t) {
    if (p_side * q_side > 0) return false;
    const Sides around{orientation(p, q, t[0], t[1]), orientation(p, q, t[1], t[2]),
                       orientation(p, q, t[2], t[0])};
    if (p_side != q_side) return !on_both_sides(around);
    // Both ends are in the triangle's plane, or it has none. If all five points share a plane, one
    // of the three views shows it undistorted; if they share a line, their bounds decide.
    return around == Sides{} && bounds_meet({p, q, q}, t) && !apart_seen_along(0, p, q, t) &&
           !apart_seen_along(1, p, q, t) && !apart_seen_along(2, p, q, t);
}

bool segment_touches(const Vec3d& p, const Vec3d& q, const Corners& t) {
    const OrientedPlane plane(t[0], t[1], t[2]);
    return segment_touches(p, q, plane.side(p), plane.side(q), t);
}

bool an_edge_touches(const Corners& edges, const Sides& sides, const Corners& t) {
    for (int i = 0; i < 3; ++i) {
        const int next = (i + 1) % 3;
        if (segment_touches(edges[i], edges[next], sides[i], sides[next], t)) return true;
    }
    return false;
}

// Each triangle has one corner alone on its side of the other's plane, and so cuts an interval
// from the line where the planes meet. Two orientations compare the intervals' ends (Guigue and
// Devillers 2003).
template <class Orientation>
bool intervals_meet(const Corners& a, const Sides& a_sides, const Corners& b, const Sides& b_sides,
                    const Orientation& side_of) {
    const auto lone = [](const Sides& s) { return 2 * (s[0] == s[1]) + (s[0] == s[2]); };
    constexpr std::array<int, 5> wrap{0, 1, 2, 0, 1};
    const int i = lone(a_sides), j = lone(b_sides);
    // Each triangle is wound so that the other's lone corner is in front of it.
    const int flip_a = b_sides[j] < 0, flip_b = a_sides[i] < 0;
    const Vec3d &a_next = a[wrap[i + 1 + flip_a]], &a_last = a[wrap[i + 2 - flip_a]];
    const Vec3d &b_next = b[wrap[j + 1 + flip_b]], &b_last = b[wrap[j + 2 - flip_b]];
    return std::max(side_of(a[i], a_next, b[j], b_next), side_of(a[i], a_last, b_last, b[j])) <= 0;
}

// Moves the corners that both have to the front, and counts them.
int align_shared_corners(Corners& a, Corners& b) {
    int shared = 0;
    for (int i = 0; i < 3; ++i) {
        const auto match = std::find(b.begin() + shared, b.end(), a[i]);
        if (match == b.end()) continue;
        std::swap(a[shared], a[i]);
        std::swap(b[shared++], *match);
    }
    return shared;
}

// Whether two triangles on the edge from corner 0 to corner 1 lie flat on each other.
bool folded(const Corners& a, const Corners& b) {
    for (int axis = 0; axis < 3; ++axis) {
        const int turn = orientation_along(axis, a[0], a[1], a[2]);
        if (turn != orientation_along(axis, a[0], a[1], b[2])) return false;
    }
    return orientation(a[0], a[1], a[2], b[2]) == 0;
}

bool meet_beyond_shared_corners(Corners a, Corners b) {
    switch (align_shared_corners(a, b)) {
        case 0:
            return bounds_meet(a, b) && triangles_touch(a, b);
        case 1:  // any more contact reaches from the shared corner to an opposite edge
            return segment_touches(a[1], a[2], b) || segment_touches(b[1], b[2], a);
        case 2:
            return folded(a, b);
        default:
            return true;
    }
}

}  // namespace

bool triangles_touch(const Corners& a, const Corners& b) {
    const Sides a_sides = sides_of(a, b);
    if (all_on_one_side(a_sides)) return false;
    const Sides b_sides = sides_of(b, a);
    if (all_on_one_side(b_sides)) return false;
    if (a_sides[0] & a_sides[1] & a_sides[2] & b_sides[0] & b_sides[1] & b_sides[2]) {
        // No corner is in the other's plane.
        return intervals_meet(a, a_sides, b, b_sides,
                              [](const auto&... p) { return orientation(p...); });
    }
    return bounds_meet(a, b) && (an_edge_touches(a, a_sides, b) || an_edge_touches(b, b_sides, a));
}

std::optional<bool> triangles_surely_touch(const Corners& a, const Corners& b, double error) {
    double least = std::numeric_limits<double>::infinity();
    const auto sign = [&](double volume) {
        least = std::min(least, std::abs(volume));
        return volume > 0 ? 1 : -1;
    };
    const auto sides = [&](const Corners& points, const Corners& t) {
        const Vec3d normal = cross(t[1] - t[0], t[2] - t[0]);
        return Sides{sign(dot(normal, points[0] - t[0])), sign(dot(normal, points[1] - t[0])),
                     sign(dot(normal, points[2] - t[0]))};
    };
    const auto side_of = [&](const Vec3d& p, const Vec3d& q, const Vec3d& r, const Vec3d& s) {
        return sign(dot(cross(q - p, r - p), s - p));
    };
    const Sides a_sides = sides(a, b), b_sides = sides(b, a);
    const bool touch = !all_on_one_side(a_sides) && !all_on_one_side(b_sides) &&
                       intervals_meet(a, a_sides, b, b_sides, side_of);

    Box3d both;
    for (int i = 0; i < 3; ++i) both.extend({min(a[i], b[i]), max(a[i], b[i])});
    // Each volume is of three edges that are no longer than the box and change by twice the error.
    const double square_size = dot(both.size(), both.size());
    if (least > 12 * error * (square_size + 4 * error * error)) return touch;
    return std::nullopt;
}

bool has_area(const Corners& t) {
    for (int axis = 0; axis < 3; ++axis) {
        if (orientation_along(axis, t[0], t[1], t[2]) != 0) return true;
    }
    return false;
}

bool triangles_within(const Corners& a, const Corners& b, double limit) {
    if (triangles_touch(a, b)) return true;
    const auto [on_a, on_b] = nearest_points(a, b);
    return length(on_b - on_a) < limit;
}

bool triangles_touch_unshared(const Corners& a, const Corners& b) {
    return meet_beyond_shared_corners(a, b) && has_area(a) && has_area(b);
}

}  // namespace pluck::accel
