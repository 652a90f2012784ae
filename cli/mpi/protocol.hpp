// The messages between ranks. Rank 0 is the coordinator; a worker replies once to each request.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace pluck::cli {

struct Tag {
    enum : int {
        /// The request is `FilmLayers`. The reply is the worker's threads, then its fingerprint.
        handshake,
        /// The request is the spp to reach, the count of tiles, their numbers, and the packed
        /// tiles. The reply is `RenderStats`, then the packed tiles.
        render,
        /// Replies in place of the two above, holding the message of an InputError or another.
        bad_input,
        failure,
        /// Empty, and gets no reply.
        quit,
    };
};

/// All ranks run one program on like machines, so plain values travel as their bytes.
template <class T>
void put(std::string& bytes, const T& value) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

template <class T>
T take(std::string_view& bytes) {
    T value{};
    bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(&value), sizeof value));
    return value;
}

}  // namespace pluck::cli
