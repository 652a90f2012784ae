// The ray-triangle test, one at a time: Woop, Benthin and Wald, "Watertight Ray/Triangle
// Intersection" (2013). The SIMD kernels do the same operations in the same order.
//
// Space is sheared so that the ray runs along an axis. Each vertex is sheared the same way in every
// triangle that has it, and the edge functions have exact signs, so no ray slips through an edge.
#pragma once

#include <limits>
#include <tuple>

#include <pluck/accel/mesh.hpp>
#include <pluck/accel/ray.hpp>

namespace pluck::accel {

/// The largest coordinate of a ray's origin; beyond it, edge functions overflow.
inline constexpr float max_ray_origin = 4 * Mesh::max_coordinate;

/// False for a ray that by definition misses everything.
inline bool is_traceable(const Ray& ray) {
    return is_finite(ray.origin) && max_component(abs(ray.origin)) <= max_ray_origin &&
           is_finite(ray.direction) &&
           max_component(abs(ray.direction)) >= std::numeric_limits<float>::min() &&
           ray.t_min <= ray.t_max && std::isfinite(ray.t_min);
}

/// a * b - c * d to two roundings, sign and zero exact: Kahan's algorithm, with doubles standing in
/// for its two fused multiply-adds.
inline float edge_function(float a, float b, float c, float d) {
    const double rounded = c * d;
    return static_cast<float>(double{a} * b - rounded) -
           static_cast<float>(double{c} * d - rounded);
}

/// A traceable ray, prepared for the test.
class ShearedRay {
public:
    explicit ShearedRay(const Ray& ray) : t_min_(std::max(ray.t_min, 0.0f)) {
        const Vec3f size = abs(ray.direction);
        z_ = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
        x_ = (z_ + 1) % 3;
        y_ = (z_ + 2) % 3;
        origin_ = permuted(ray.origin);
        const Vec3f direction = permuted(ray.direction);
        shear_ = Vec3f{direction.x, direction.y, 1} / direction.z;
    }

    /// Sets t, u and v and returns true if the ray meets the triangle no later than `t_max`.
    bool intersect(const std::array<Vec3f, 3>& corners, float t_max, Hit& hit) const {
        const Vec3f a = sheared(corners[0]), b = sheared(corners[1]), c = sheared(corners[2]);
        // Rounding the products can lose a sign but never flip it, so most misses end cheaply.
        if (shortfall(rough_weights(a, b, c)) > 0) return false;
        const Vec3f weights = exact_weights(a, b, c);
        if (shortfall(weights) > 0) return false;
        const auto [weight_a, weight_b, weight_c] = weights;
        // Seen edge-on, the weights are all zero and t is NaN.
        const float scale = 1 / (weight_a + weight_b + weight_c);
        const float u = weight_b * scale, v = weight_c * scale;
        const float t = (a.z + (u * (b.z - a.z) + v * (c.z - a.z))) * shear_.z;
        if (!(t >= t_min_ && t <= t_max)) return false;
        // Adding zero turns a negative zero positive.
        hit.t = t + 0.0f;
        hit.u = u + 0.0f;
        hit.v = v + 0.0f;
        return true;
    }

    /// Whether the ray passes outside the triangle, by no more than `error` times the magnitudes
    /// that went into the test.
    bool nearly_meets(const std::array<Vec3f, 3>& corners, float error) const {
        const Vec3f a = sheared(corners[0]), b = sheared(corners[1]), c = sheared(corners[2]);
        const Vec3f size = max(abs(a), max(abs(b), abs(c)));
        const float spread = size.x + size.y;
        const float shift = error * (max_component(abs(origin_)) + size.z + spread);
        return shortfall(rough_weights(a, b, c)) <= 2 * shift * (spread + shift) &&
               shortfall(exact_weights(a, b, c)) > 0;
    }

private:
    static Vec3f rough_weights(Vec3f a, Vec3f b, Vec3f c) {
        return {c.x * b.y - c.y * b.x, a.x * c.y - a.y * c.x, b.x * a.y - b.y * a.x};
    }

    static Vec3f exact_weights(Vec3f a, Vec3f b, Vec3f c) {
        return {edge_function(c.x, b.y, c.y, b.x), edge_function(a.x, c.y, a.y, c.x),
                edge_function(b.x, a.y, b.y, a.x)};
    }

    // How far the weights are from having one sign.
    static float shortfall(Vec3f weights) {
        const auto [a, b, c] = weights;
        return std::min(-std::min(std::min(a, b), c), std::max(std::max(a, b), c));
    }

    Vec3f permuted(Vec3f v) const {
        const std::array<float, 3> parts{v.x, v.y, v.z};
        return {parts[x_], parts[y_], parts[z_]};
    }

    Vec3f sheared(Vec3f corner) const {
        const Vec3f p = permuted(corner) - origin_;
        return {p.x - shear_.x * p.z, p.y - shear_.y * p.z, p.z};
    }

    int x_, y_, z_;
    Vec3f origin_, shear_;
    float t_min_;
};

/// Whether `hit` replaces `best`. Before the first hit, `best` is a miss with the ray's `t_max`.
inline bool precedes(const Hit& hit, const Hit& best) {
    if (hit.t != best.t) return hit.t < best.t;
    return !best || std::tie(hit.instance, hit.triangle) < std::tie(best.instance, best.triangle);
}

}  // namespace pluck::accel
