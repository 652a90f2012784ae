// Deflate (RFC 1951) with Huffman codes alone. Noise has no repeats, and looking for them is most
// of what libdeflate's time goes to; it has no setting that leaves the search out.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

namespace pluck::output {

/// The size of the stream put in `out`, without zlib's wrapping, or 0 if it does not fit.
/// `bytes` must not be empty.
std::size_t deflate_literals(std::string_view bytes, std::span<char> out);

}  // namespace pluck::output
