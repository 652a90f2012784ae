// Deflate, through libdeflate.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace pluck::output {

/// The most by which deflate can shrink anything.
inline constexpr int best_deflate_ratio = 1032;

/// The size of the zlib stream put in `out`, or 0 if it does not fit. The bytes are all or part of
/// a picture of `picture_size` bytes: a small one is packed tightly, and a large one quickly.
std::size_t zlib_compress(std::string_view bytes, std::span<char> out, std::size_t picture_size);

/// The size of what a stream without zlib's wrapping puts in `out`; nothing if it is damaged or
/// does not fit.
std::optional<std::size_t> inflate_raw(std::string_view bytes, std::span<char> out);

}  // namespace pluck::output
