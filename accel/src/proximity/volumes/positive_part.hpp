// max(x, 0), which GCC would compile to a branch that volume tests mispredict half the time.
#pragma once

#include <pluck/accel/vec.hpp>

namespace pluck::accel {

inline double positive_part(double x) {
    return (x + std::abs(x)) * 0.5;
}

inline Vec3d positive_part(Vec3d v) {
    return (v + abs(v)) * 0.5;
}

}  // namespace pluck::accel
