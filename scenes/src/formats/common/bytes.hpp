// Numbers in binary files.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <type_traits>

namespace pluck::scenes {

/// The number stored at `place`, which need not be aligned.
template <class T>
T load_bytes(const char* place, std::endian order) {
    using Bits = std::conditional_t<
        sizeof(T) == 8, std::uint64_t,
        std::conditional_t<sizeof(T) == 4, std::uint32_t,
                           std::conditional_t<sizeof(T) == 2, std::uint16_t, std::uint8_t>>>;
    Bits bits = 0;
    std::memcpy(&bits, place, sizeof bits);
    if (order != std::endian::native)
        bits = static_cast<Bits>(__builtin_bswap64(bits) >> (64 - 8 * sizeof bits));
    return std::bit_cast<T>(bits);
}

}  // namespace pluck::scenes
