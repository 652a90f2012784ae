// Every candidate is built from clamped coordinates, so it lies on its triangle however badly
// conditioned they were, and the nearest candidate wins.
#include "proximity/triangles/nearest.hpp"

#include <algorithm>
#include <array>
#include <limits>

namespace pluck::accel {
namespace {

// Zero for zero, so that what has no length or area yields its first corner.
double reciprocal(double square) {
    return square >= std::numeric_limits<double>::min() ? 1 / square : 0;
}

// In a vector, since compilers branch on scalars here and the branch cannot be predicted.
double clamp_to(double value, double top) {
    using Double2 = double __attribute__((vector_size(16)));
    const Double2 values{value, value}, tops{top, top};
    const Double2 positive = values < 0 ? Double2{} : values;
    return (tops < positive ? tops : positive)[0];
}

double clamp_to_unit(double value) {
    return clamp_to(value, 1);
}

struct Edge {
    Vec3d from, along;
    double inverse_square;

    Edge(Vec3d start, Vec3d end)
        : from(start), along(end - start), inverse_square(reciprocal(dot(along, along))) {}

    double share(Vec3d offset) const { return dot(offset, along) * inverse_square; }
    Vec3d at(double share) const { return from + along * clamp_to_unit(share); }
    Vec3d nearest(Vec3d point) const { return at(share(point - from)); }
};

struct Face {
    std::array<Edge, 3> edges;
    Vec3d normal;
    Vec3d rise;  // the gradient of the third corner's weight

    explicit Face(const Corners& t)
        : edges{{{t[0], t[1]}, {t[1], t[2]}, {t[2], t[0]}}},
          normal(cross(edges[2].along, edges[0].along)),
          rise(cross(normal, edges[0].along) * reciprocal(dot(normal, normal))) {}

    // The foot of the perpendicular if that is inside, and else some point of the triangle.
    Vec3d foot(Vec3d point) const {
        const double height = clamp_to_unit(dot(point - edges[0].from, rise));
        const Vec3d start = edges[0].from - edges[2].along * height;
        const double share = clamp_to(edges[0].share(point - start), 1 - height);
        return start + edges[0].along * share;
    }
};

class NearestSoFar {
public:
    void offer(Vec3d a, Vec3d b) {
        const double square = dot(b - a, b - a);
        if (square < square_) {
            square_ = square;
            points_ = {a, b};
        }
    }

    // The cross product keeps its accuracy between nearly parallel edges, where the usual
    // difference of squared dot products has none.
    void offer(const Edge& a, const Edge& b) {
        const Vec3d across = cross(a.along, b.along);
        const double share =
            dot(cross(b.from - a.from, b.along), across) * reciprocal(dot(across, across));
        const Vec3d on_b = b.nearest(a.at(share));
        offer(a.nearest(on_b), on_b);
    }

    void offer(const Face& a, const Face& b) {
        for (int i = 0; i < 3; ++i) {
            for (const Edge& edge : b.edges) offer(a.edges[i], edge);
            offer(a.edges[i].from, b.foot(a.edges[i].from));
            offer(a.foot(b.edges[i].from), b.edges[i].from);
        }
    }

    const PointPair& points() const { return points_; }

private:
    PointPair points_;
    double square_ = std::numeric_limits<double>::infinity();
};

// The point of an edge that is nearest to a face's plane.
Vec3d crossing(const Edge& edge, const Face& face) {
    const double slope = dot(edge.along, face.normal);
    return edge.at(slope == 0 ? 0 : dot(face.edges[0].from - edge.from, face.normal) / slope);
}

}  // namespace

Vec3d nearest_point(const Corners& triangle, Vec3d point) {
    const Face face(triangle);
    const std::array candidates{face.edges[0].nearest(point), face.edges[1].nearest(point),
                                face.edges[2].nearest(point), face.foot(point)};
    std::size_t best = 0;
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t i = 0; i < candidates.size(); ++i) {
        const double square = dot(point - candidates[i], point - candidates[i]);
        best = std::max(best, i * (square < least));  // with no branch, again
        least = std::min(least, square);
    }
    return candidates[best];
}

PointPair nearest_points(const Corners& a, const Corners& b) {
    NearestSoFar nearest;
    nearest.offer(Face(a), Face(b));
    return nearest.points();
}

Vec3d common_point(const Corners& a, const Corners& b) {
    const Face face_a(a), face_b(b);
    NearestSoFar nearest;
    nearest.offer(face_a, face_b);
    for (int i = 0; i < 3; ++i) {
        const Vec3d on_a = crossing(face_a.edges[i], face_b);
        const Vec3d on_b = crossing(face_b.edges[i], face_a);
        nearest.offer(on_a, face_b.foot(on_a));
        nearest.offer(face_a.foot(on_b), on_b);
    }
    return nearest.points().a;
}

}  // namespace pluck::accel
