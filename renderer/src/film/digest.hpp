// A 64-bit hash for telling accidents apart: checksums and fingerprints. It stops no forger.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>

namespace pluck::renderer {

/// Stored files depend on every constant here.
class Digest {
public:
    /// Each step can be undone, so a change within one word always changes the result.
    void add_word(std::uint64_t word) {
        state_ = (state_ ^ word) * golden_ratio;
        state_ ^= state_ >> 29;
    }

    void add_bytes(std::span<const std::byte> bytes) {
        add_word(bytes.size());
        std::uint64_t word = 0;
        for (; bytes.size() >= sizeof word; bytes = bytes.subspan(sizeof word)) {
            std::memcpy(&word, bytes.data(), sizeof word);
            add_word(word);
        }
        word = 0;
        std::ranges::copy(bytes, reinterpret_cast<std::byte*>(&word));
        add_word(word);
    }

    std::uint64_t value() const { return state_ * golden_ratio; }

private:
    static constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;

    std::uint64_t state_ = golden_ratio;
};

}  // namespace pluck::renderer
