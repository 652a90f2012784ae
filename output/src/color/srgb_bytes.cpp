#include "color/srgb_bytes.hpp"

#include <bit>

#include <pluck/output/color.hpp>

namespace pluck::output {

const SrgbEncoder& SrgbEncoder::get() {
    static const SrgbEncoder only;
    return only;
}

SrgbEncoder::SrgbEncoder() {
    const auto code_of = [](float linear) { return to_byte(linear_to_srgb(linear)); };
    for (int bucket = 0; bucket <= buckets; ++bucket) {
        first_code_[bucket] = code_of(static_cast<float>(bucket) / buckets);
    }
    for (int code = 0; code < 256; ++code) {
        // Bisects the bit patterns, which positive floats have in order. Nothing follows 255.
        std::uint32_t within = 0, beyond = std::bit_cast<std::uint32_t>(2.0f);
        while (beyond - within > 1) {
            const std::uint32_t middle = within + (beyond - within) / 2;
            (code_of(std::bit_cast<float>(middle)) > code ? beyond : within) = middle;
        }
        next_code_from_[code] = std::bit_cast<float>(beyond);
    }
}

}  // namespace pluck::output
