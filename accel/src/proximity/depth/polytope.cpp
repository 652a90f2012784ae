#include "proximity/depth/polytope.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/geometry/predicates.hpp"

namespace pluck::accel {
namespace {

// a b - c d, to within two roundings of the result (Kahan).
double difference_of_products(double a, double b, double c, double d) {
    const double product = c * d;
    return std::fma(a, b, -product) - std::fma(c, d, -product);
}

// Right to within a few dozen roundings, however thin the triangle.
Vec3d accurate_normal(Vec3d u, Vec3d v) {
    Vec3d normal = cross(u, v);
    if (dot(normal, normal) < 0x1p-8 * dot(u, u) * dot(v, v)) {
        normal = {difference_of_products(u.y, v.z, u.z, v.y),
                  difference_of_products(u.z, v.x, u.x, v.z),
                  difference_of_products(u.x, v.y, u.y, v.x)};
    }
    return normal * (1 / length(normal));
}

constexpr std::uint32_t edge_of(std::uint32_t face, std::uint32_t which) {
    return 4 * face + which;
}

constexpr std::uint32_t following(std::uint32_t which) {
    return which == 2 ? 0 : which + 1;
}

constexpr auto is_further = [](const auto& a, const auto& b) { return a.first > b.first; };

}  // namespace

void Polytope::reset(const std::array<Vec3d, 4>& points, double tolerance) {
    points_.assign(points.begin(), points.end());
    faces_.clear();
    heap_.clear();
    tolerance_ = tolerance;
    const bool inverted = orientation(points[0], points[1], points[2], points[3]) > 0;
    const std::uint32_t p = inverted ? 1 : 0, q = 1 - p;
    add_face({p, q, 2}, {edge_of(1, 0), edge_of(2, 0), edge_of(3, 0)});
    add_face({q, p, 3}, {edge_of(0, 0), edge_of(3, 2), edge_of(2, 1)});
    add_face({2, q, 3}, {edge_of(0, 1), edge_of(1, 2), edge_of(3, 1)});
    add_face({p, 2, 3}, {edge_of(0, 2), edge_of(2, 2), edge_of(1, 1)});
    enqueue_from(0, std::numeric_limits<double>::infinity());
}

std::uint32_t Polytope::take_nearest() {
    for (;;) {
        std::pop_heap(heap_.begin(), heap_.end(), is_further);
        const std::uint32_t face = heap_.back().second;
        heap_.pop_back();
        if (!faces_[face].removed) return face;
    }
}

void Polytope::add(Vec3d point, std::uint32_t face, double limit) {
    remove_seen(point, face);
    const auto apex = static_cast<std::uint32_t>(points_.size());
    const auto first = static_cast<std::uint32_t>(faces_.size());
    const auto last = first + static_cast<std::uint32_t>(horizon_.size()) - 1;
    points_.push_back(point);
    for (std::uint32_t added = first; added <= last; ++added) {
        const std::uint32_t edge = horizon_[added - first];
        Face& kept = faces_[edge / 4];
        kept.twins[edge % 4] = edge_of(added, 0);
        add_face({kept.corners[following(edge % 4)], kept.corners[edge % 4], apex},
                 {edge, edge_of(added == last ? first : added + 1, 2),
                  edge_of(added == first ? last : added - 1, 1)});
    }
    enqueue_from(first, limit);
}

bool Polytope::sees(const Vec3d& point, const Face& face) const {
    const double height = dot(face.normal, point) - face.offset;
    if (std::abs(height) > tolerance_) return height > 0;
    const auto [a, b, c] = face.corners;
    return orientation(points_[a], points_[b], points_[c], point) > 0;
}

// The faces that a point sees form a disc. Going depth first and always the same way round finds
// the edges of its rim, the horizon, in their order.
void Polytope::remove_seen(const Vec3d& point, std::uint32_t face) {
    horizon_.clear();
    faces_[face].removed = true;
    pending_.assign(faces_[face].twins.rbegin(), faces_[face].twins.rend());
    while (!pending_.empty()) {
        const std::uint32_t edge = pending_.back();
        pending_.pop_back();
        Face& beyond = faces_[edge / 4];
        if (beyond.removed) continue;
        if (sees(point, beyond)) {
            beyond.removed = true;
            pending_.push_back(beyond.twins[following(following(edge % 4))]);
            pending_.push_back(beyond.twins[following(edge % 4)]);
        } else {
            horizon_.push_back(edge);
        }
    }
}

inline void Polytope::add_face(Triangle corners, std::array<std::uint32_t, 3> twins) {
    const Vec3d &a = points_[corners[0]], &b = points_[corners[1]], &c = points_[corners[2]];
    const Vec3d normal = accurate_normal(b - a, c - a);
    faces_.push_back({normal, dot(normal, a), corners, twins, false});
}

// In a pass of its own, so that no face has to wait for the root and the division of the last.
void Polytope::enqueue_from(std::uint32_t first, double limit) {
    for (std::uint32_t face = first; face < faces_.size(); ++face) {
        if (faces_[face].offset > limit) continue;
        heap_.emplace_back(faces_[face].offset, face);
        std::push_heap(heap_.begin(), heap_.end(), is_further);
    }
}

}  // namespace pluck::accel
