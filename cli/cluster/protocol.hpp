// What the ranks say to each other. Rank 0 leads: it asks, and a worker answers each request once.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace pluck::cli {

struct Tag {
    enum : int {
        /// The request is empty. The answer is the worker's thread count, then its fingerprint.
        hello,
        /// The request is the spp to reach, the count of tiles, their numbers, and the packed
        /// tiles. The answer is `RenderStats`, then the packed tiles.
        render,
        /// Answers in place of the two above, holding the message of an InputError or another.
        bad_input,
        failure,
        /// Empty, and not answered.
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
