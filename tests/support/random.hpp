// Seeded random numbers that are the same with every standard library.
#pragma once

#include <cstdint>
#include <random>

#include <pluck/accel/transform.hpp>

namespace pluck::test {

class Random {
public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}

    double uniform(double low = 0, double high = 1) {
        return low + (high - low) * (static_cast<double>(engine_() >> 11) * 0x1p-53);
    }

    std::uint32_t below(std::uint64_t bound) {
        return static_cast<std::uint32_t>(engine_() % bound);
    }

    Vec3d in_cube(double half_side = 1) {
        return Vec3d{uniform(-1, 1), uniform(-1, 1), uniform(-1, 1)} * half_side;
    }

    Vec3d direction() {
        for (;;) {
            const Vec3d v = in_cube();
            if (dot(v, v) <= 1 && dot(v, v) > 1e-4) return normalize(v);
        }
    }

    /// Uniform over all rotations.
    Transform rotation() {
        for (;;) {
            const Vec3d v = in_cube();
            const double w = uniform(-1, 1);
            if (dot(v, v) + w * w <= 1) return rotation_from_quaternion(v.x, v.y, v.z, w);
        }
    }

private:
    std::mt19937_64 engine_;
};

}  // namespace pluck::test
