// Slab cut balls (Larsson and Akenine-Moeller, 2008): the part of a ball between two planes.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include "proximity/volumes/sphere.hpp"

namespace pluck::accel {

template <class T>
struct Scb {
    Sphere<T> ball;
    Vec3<T> normal;
    /// The planes' heights above the centre: the paper's f and e.
    T low = 0, high = 0;
};

/// The form that leaves room for a link in a 32-byte node.
struct QuantizedScb {
    static constexpr double steps = 32767;

    std::array<std::uint16_t, 8> ball{};  // a Sphere<float>, without its alignment
    std::array<std::int16_t, 3> normal{};
    std::int16_t low = 0, high = 0;  // in steps of the radius
};

static_assert(sizeof(Scb<float>) == 36 && sizeof(QuantizedScb) == 26);

/// Both take one or more points, and linear time.
Scb<float> fit_scb(std::span<const Vec3f> points);
QuantizedScb fit_quantized_scb(std::span<const Vec3f> points);

template <class T>
Scb<double> widened(const Scb<T>& scb) {
    return {widened(scb.ball), Vec3d(scb.normal), scb.low, scb.high};
}

inline Scb<double> widened(const QuantizedScb& scb) {
    constexpr double step = 1 / QuantizedScb::steps;
    const auto ball = widened(std::bit_cast<Sphere<float>>(scb.ball));
    const Vec3d rough = Vec3d(Vec3<int>{scb.normal[0], scb.normal[1], scb.normal[2]}) * step;
    const Vec3d normal = rough * (1.5 - 0.5 * dot(rough, rough));  // a Newton step to unit length
    return {ball, normal, scb.low * (ball.radius * step), scb.high * (ball.radius * step)};
}

inline Scb<double> placed(const Scb<double>& scb, const Transform& pose) {
    return {placed(scb.ball, pose), pose.vector(scb.normal), scb.low, scb.high};
}

inline double descent_size(const Scb<double>& scb) {
    return scb.ball.radius;
}

}  // namespace pluck::accel
