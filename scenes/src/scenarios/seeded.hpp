// Random numbers that are the same with every standard library.
#pragma once

#include <cstdint>
#include <random>

#include <pluck/accel/vec.hpp>

namespace pluck::scenes {

class Seeded {
public:
    explicit Seeded(std::uint64_t seed) : engine_(seed) {}

    double between(double low, double high) {
        return low + (high - low) * (static_cast<double>(engine_() >> 11) * 0x1p-53);
    }

    Vec3d in_cube() { return {between(-1, 1), between(-1, 1), between(-1, 1)}; }

private:
    std::mt19937_64 engine_;
};

}  // namespace pluck::scenes
