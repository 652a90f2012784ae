// Random numbers that are the same with every standard library.
#pragma once

#include <cstdint>

#include <pluck/accel/vec.hpp>

namespace pluck::scenes {

/// Steele, Lea and Flood's SplitMix64.
class SplitMix64 {
public:
    explicit SplitMix64(std::uint64_t seed) : state_(seed) {}

    std::uint64_t bits() {
        std::uint64_t z = state_ += 0x9E3779B97F4A7C15;
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
        z = (z ^ z >> 27) * 0x94D049BB133111EB;
        return z ^ z >> 31;
    }

    double between(double low, double high) {
        return low + (high - low) * (bits() >> 11) * 0x1p-53;
    }
    int below(int bound) { return static_cast<int>(bits() % bound); }
    Vec3d in_cube() { return {between(-1, 1), between(-1, 1), between(-1, 1)}; }

private:
    std::uint64_t state_;
};

}  // namespace pluck::scenes
