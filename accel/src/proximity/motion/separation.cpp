#include "proximity/motion/separation.hpp"

namespace pluck::accel {
namespace {

class WidestSoFar {
public:
    WidestSoFar(const Corners& a, const Corners& b) : a_(a), b_(b) {}

    // The axis may have any length, and point either way.
    void offer(Vec3d axis, Vec3d edge_a = {}, Vec3d edge_b = {}) {
        const Shadow a(a_, axis), b(b_, axis);
        const double ahead = b.low - a.high, behind = a.low - b.high;
        const double scaled = std::max(ahead, behind), square = dot(axis, axis);
        if (scaled <= 0 || square < std::numeric_limits<double>::min()) return;
        const double size = std::sqrt(square);
        if (scaled <= widest_.gap * size) return;
        widest_ = {axis * ((ahead > behind ? 1 : -1) / size), scaled / size, edge_a, edge_b};
    }

    // The way from the nearest point of an edge to a corner.
    void offer_corner(Vec3d corner, Vec3d from, Vec3d to) {
        const Vec3d edge = to - from, offset = corner - from;
        const double along = dot(offset, edge);
        if (along > 0 && along < dot(edge, edge)) offer(cross(cross(edge, offset), edge));
    }

    const Separation& widest() const { return widest_; }

private:
    const Corners &a_, &b_;
    Separation widest_;
};

}  // namespace

Separation widest_separation(const Corners& a, const Corners& b) {
    const Corners edges_a = edges_of(a), edges_b = edges_of(b);
    WidestSoFar search(a, b);
    search.offer(common_normal(edges_a[0], edges_a[1]));
    search.offer(common_normal(edges_b[0], edges_b[1]));
    Vec3d shortest = b[0] - a[0];
    for (int i = 0; i < 3; ++i) {
        for (int j = 0; j < 3; ++j) {
            search.offer(common_normal(edges_a[i], edges_b[j]), edges_a[i], edges_b[j]);
            search.offer_corner(a[i], b[j], b[(j + 1) % 3]);
            search.offer_corner(b[j], a[i], a[(i + 1) % 3]);
            const Vec3d step = b[j] - a[i];
            if (dot(step, step) < dot(shortest, shortest)) shortest = step;
        }
    }
    search.offer(shortest);
    return search.widest();
}

}  // namespace pluck::accel
