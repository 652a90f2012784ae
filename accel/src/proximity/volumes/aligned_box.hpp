// Axis-aligned boxes as Terdiman stores them: a centre and half sizes, in floats or in 16 bits.
#pragma once

#include <cstdint>
#include <span>

#include <pluck/accel/box.hpp>
#include <pluck/accel/transform.hpp>

namespace pluck::accel {

template <class T>
struct Aabb {
    Vec3<T> center, half_size;
};

struct QuantizedAabb {
    Vec3<std::int16_t> center;
    Vec3<std::uint16_t> half_size;
};

static_assert(sizeof(Aabb<float>) == 24 && sizeof(QuantizedAabb) == 12);

/// Around one or more points.
Aabb<float> fit_aabb(std::span<const Vec3f> points);

template <class T>
Aabb<double> widened(const Aabb<T>& box) {
    return {Vec3d(box.center), Vec3d(box.half_size)};
}

inline double descent_size(const Aabb<double>& box) {
    return dot(box.half_size, box.half_size);
}

/// Stores the boxes of one tree in steps of 1/65534 of the root's size.
class AabbQuantizer {
public:
    using Stored = QuantizedAabb;

    explicit AabbQuantizer(const Aabb<float>& root);

    /// For a box within the root. What comes back from `decode` contains it.
    QuantizedAabb encode(const Aabb<float>& box) const;

    Aabb<double> decode(const QuantizedAabb& box) const {
        return {origin_ + Vec3d(box.center) * step_, Vec3d(box.half_size) * step_};
    }

private:
    static constexpr double steps = 32767;

    Vec3d origin_, step_;
};

}  // namespace pluck::accel
