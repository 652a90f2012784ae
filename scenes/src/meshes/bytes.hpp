// Numbers in binary files.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace pluck::scenes {

/// The number stored at `place`, which need not be aligned.
template <class T>
T load_bytes(const char* place, std::endian order) {
    std::array<char, sizeof(T)> bytes;
    std::memcpy(bytes.data(), place, sizeof(T));
    if (order != std::endian::native) std::ranges::reverse(bytes);
    return std::bit_cast<T>(bytes);
}

}  // namespace pluck::scenes
