// Rounding to eight bits.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace pluck::output {

/// Within [0, 1]. NaN becomes 0.
inline float saturate(float value) {
    return value > 0 ? std::min(value, 1.0f) : 0;
}

inline std::uint8_t to_byte(float value) {
    return static_cast<std::uint8_t>(std::lrint(saturate(value) * 255));
}

/// Gives exactly `to_byte(linear_to_srgb(value))`, with two look-ups in place of a power.
class SrgbEncoder {
public:
    static const SrgbEncoder& get();

    std::uint8_t operator()(float linear) const {
        const float value = saturate(linear);
        const std::uint8_t code = first_code_[static_cast<int>(value * buckets)];
        return code + (value >= next_code_from_[code]);
    }

private:
    /// More than the curve's steepest slope, 12.92 * 255, so that no bucket holds three codes.
    static constexpr int buckets = 4096;

    SrgbEncoder();

    std::array<std::uint8_t, buckets + 1> first_code_{};
    std::array<float, 256> next_code_from_{};
};

}  // namespace pluck::output
