#include "rays/precise/precise_ray.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>
#include <utility>

#include "core/geometry/predicates.hpp"

namespace pluck::accel {
namespace {

int sign_of(double value) {
    return (value > 0) - (value < 0);
}

double largest_size(Vec3d v) {
    return max_component(abs(v));
}

// Most directions need no scaling, and the call would be much of a ray's cost.
double times_power_of_two(double value, int exponent) {
    if (exponent == 0) return value;
    return exponent == -1 ? value * 0.5 : exponent == 1 ? value * 2 : std::ldexp(value, exponent);
}

}  // namespace

PreciseRay::PreciseRay(const WorldRay& ray, const Mesh& mesh)
    : origin_(ray.origin - mesh.origin()) {
    if (!is_finite(origin_) || !is_finite(ray.direction) || ray.direction == Vec3d{} ||
        !(ray.t_min <= ray.t_max) || mesh.triangles().empty()) {
        return;
    }
    axis_ = longest_axis(ray.direction);
    exponent_ = std::ilogb(ray.direction[axis_]);
    for (int axis = 0; axis < 3; ++axis) {
        direction_[axis] = times_power_of_two(ray.direction[axis], -exponent_);
    }
    t_min_ = times_power_of_two(ray.t_min, exponent_);
    t_max_ = times_power_of_two(ray.t_max, exponent_);
    thicken(mesh);
}

// The thick ray starts near the mesh, or its rounding would be more than the mesh's detail.
void PreciseRay::thicken(const Mesh& mesh) {
    const Box3d box{Vec3d(mesh.bounds().lower), Vec3d(mesh.bounds().upper)};
    const double size = length(box.size()) / 2 + mesh.rounding_error();
    const double square_speed = dot(direction_, direction_);
    const double nearest = dot(box.center() - origin_, direction_) / square_speed;
    thick_start_ = std::max(t_min_, nearest - size / std::sqrt(square_speed));
    Vec3d start = origin_ + direction_ * thick_start_;
    double error = 0x1p-48 * (largest_size(origin_) + largest_size(start));
    if (!is_finite(start) || largest_size(start - box.center()) > 2 * size + error) return;
    if (error > size) {  // from so far that even doubles cannot place it: it takes in everything
        start = box.center();
        error = size;
    }
    const double reach = largest_size(start) + max_component(max(-box.lower, box.upper));
    const double radius = 0x1p-22 * reach + mesh.rounding_error() + error;
    thick_ = {{.origin = Vec3f(start), .direction = Vec3f(direction_)},
              static_cast<float>(radius) + std::numeric_limits<float>::min()};
    thick_->ray.t_max = thick_limit(t_max_);
}

float PreciseRay::thick_limit(double t) const {
    constexpr double beyond_every_box = 1e30;
    const double ahead = std::clamp(t - thick_start_, 0.0, beyond_every_box);
    return static_cast<float>(ahead * (1 + 0x1p-22)) + thick_->radius;
}

EdgeWeights PreciseRay::weights(const Corners& corners) const {
    const auto& [a, b, c] = corners;
    return {{triple_product(direction_, origin_, b, b, c),
             triple_product(direction_, origin_, c, c, a),
             triple_product(direction_, origin_, a, a, b)}};
}

double PreciseRay::distance_to_edge(Vec3d from, Vec3d to) const {
    if (std::tie(to.x, to.y, to.z) < std::tie(from.x, from.y, from.z)) std::swap(from, to);
    const Vec3d edge = to - from, offset = from - origin_, across = cross(direction_, edge);
    const int axis = longest_axis(across);
    // By way of the edge, so that the point stays on it even if the ray runs nearly along it.
    const double share = across[axis] == 0 ? 0 : cross(offset, direction_)[axis] / across[axis];
    return (offset[axis_] + std::clamp(share, 0.0, 1.0) * edge[axis_]) / direction_[axis_];
}

double PreciseRay::distance_to_face(const Corners& corners, const EdgeWeights& weights) const {
    const auto& [a, b, c] = corners;
    const Vec3d normal = cross(b - a, c - a);
    constexpr double well_conditioned = 0x1p-10;
    if (std::abs(dot(normal, direction_)) >
        well_conditioned * largest_size(b - a) * largest_size(c - a)) {
        // Scaled so, the normal of a face that lies across an axis adds no rounding.
        const Vec3d scaled = normal / largest_size(normal);
        return dot(scaled, a - origin_) / dot(scaled, direction_);
    }
    const double rise = weights.values[1] * (b - a)[axis_] + weights.values[2] * (c - a)[axis_];
    return ((a - origin_)[axis_] + rise / weights.sum()) / direction_[axis_];
}

double PreciseRay::distance_to(const Corners& corners, const EdgeWeights& weights) const {
    for (int i = 0; i < 3; ++i) {
        const int next = (i + 1) % 3, last = (i + 2) % 3;
        if (weights.zeros() == 2 && weights.values[i] != 0) {
            return (corners[i] - origin_)[axis_] / direction_[axis_];
        }
        if (weights.zeros() == 1 && weights.values[i] == 0) {
            return distance_to_edge(corners[next], corners[last]);
        }
    }
    return distance_to_face(corners, weights);
}

WorldHit PreciseRay::intersect(const Corners& corners, const EdgeWeights& weights,
                               std::uint32_t id) const {
    if (weights.on_both_sides() || weights.edge_on()) return {};
    const double sum = weights.sum();
    const int ahead = -orientation(corners[0], corners[1], corners[2], origin_) * sign_of(sum);
    double t = distance_to(corners, weights);
    if (sign_of(t) != ahead) t = ahead * std::numeric_limits<double>::min();
    if (!(t >= t_min_ && t <= t_max_)) return {};
    const double u = weights.values[1] / sum;
    // Adding zero turns a negative zero positive.
    return {t + 0.0, u + 0.0, std::min(weights.values[2] / sum, 1 - u) + 0.0, id};
}

// Simulation of simplicity (Edelsbrunner and Muecke, 1990): the origin moves along one axis across
// the ray, and by infinitely less along the other.
bool PreciseRay::hits_when_nudged(const Corners& corners, const EdgeWeights& weights,
                                  int side) const {
    for (int i = 0; i < 3; ++i) {
        double weight = weights.values[i];
        for (int k = 1; k <= 2 && weight == 0; ++k) {
            Vec3d step;
            step[(axis_ + k) % 3] = side;
            weight =
                triple_product(direction_, step, {}, corners[(i + 1) % 3], corners[(i + 2) % 3]);
        }
        if (sign_of(weight) != sign_of(weights.sum())) return false;
    }
    return true;
}

double PreciseRay::resolution(double t) const {
    return 0x1p-48 * (std::abs(t) + largest_size(origin_));
}

WorldHit PreciseRay::to_world(WorldHit hit) const {
    if (hit) hit.t = times_power_of_two(hit.t, -exponent_);
    return hit;
}

}  // namespace pluck::accel
