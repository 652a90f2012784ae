// Axis-aligned boxes.
#pragma once

#include <limits>

#include <pluck/accel/vec.hpp>

namespace pluck {

/// The points from `lower` to `upper`, both included. Default-constructed: empty.
template <class T>
struct Box {
    Vec3<T> lower = Vec3<T>{1, 1, 1} * std::numeric_limits<T>::infinity();
    Vec3<T> upper = -lower;

    constexpr bool empty() const {
        return lower.x > upper.x || lower.y > upper.y || lower.z > upper.z;
    }

    /// `size` and `center` mean nothing for an empty box.
    constexpr Vec3<T> size() const { return upper - lower; }
    constexpr Vec3<T> center() const { return (lower + upper) * T(0.5); }

    constexpr void extend(Vec3<T> point) { extend(Box{point, point}); }
    constexpr void extend(const Box& other) {
        lower = min(lower, other.lower);
        upper = max(upper, other.upper);
    }

    friend constexpr bool operator==(const Box&, const Box&) = default;
};

using Box3f = Box<float>;
using Box3d = Box<double>;

}  // namespace pluck
