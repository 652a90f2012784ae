#include "formats/deflate.hpp"

#include <libdeflate.h>

#include <memory>
#include <new>
#include <string>

#include "formats/bytes.hpp"
#include "formats/huffman.hpp"

namespace pluck::output {
namespace {

std::size_t libdeflate_to_zlib(std::string_view bytes, std::span<char> out, int level) {
    const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
        libdeflate_alloc_compressor(level), libdeflate_free_compressor);
    if (!compressor) throw std::bad_alloc();
    return libdeflate_zlib_compress(compressor.get(), bytes.data(), bytes.size(), out.data(),
                                    out.size());
}

std::size_t literals_to_zlib(std::string_view bytes, std::span<char> out) {
    constexpr std::string_view header = "\x78\x01";
    std::string checksum;
    append_big_endian(checksum, libdeflate_adler32(1, bytes.data(), bytes.size()));
    const std::size_t wrapping = header.size() + checksum.size();
    if (out.size() < wrapping) return 0;
    const std::size_t size =
        deflate_literals(bytes, out.subspan(header.size(), out.size() - wrapping));
    if (size == 0) return 0;
    header.copy(out.data(), header.size());
    checksum.copy(&out[header.size() + size], checksum.size());
    return size + wrapping;
}

/// Tries both ways on one stretch in sixteen: does the search for repeats save a quarter?
bool has_repeats(std::string_view bytes) {
    constexpr std::size_t stretch = 24 << 10;
    std::string sample;
    for (std::size_t i = 0; i < bytes.size(); i += 16 * stretch) sample += bytes.substr(i, stretch);
    std::string scratch(2 * sample.size(), '\0');
    const std::size_t without = literals_to_zlib(sample, scratch);
    return without == 0 || libdeflate_to_zlib(sample, scratch, 1) < without - without / 4;
}

}  // namespace

std::size_t zlib_compress(std::string_view bytes, std::span<char> out, std::size_t picture_size) {
    constexpr std::size_t large_picture = 8 << 20;
    if (picture_size < large_picture) return libdeflate_to_zlib(bytes, out, 6);
    if (has_repeats(bytes)) return libdeflate_to_zlib(bytes, out, 1);
    const std::size_t size = literals_to_zlib(bytes, out);
    // A caller that leaves less room than the bytes take is ready to store them as they are.
    return size > 0 || out.size() < bytes.size() ? size : libdeflate_to_zlib(bytes, out, 1);
}

std::optional<std::size_t> inflate_raw(std::string_view bytes, std::span<char> out) {
    const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> decompressor(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    if (!decompressor) throw std::bad_alloc();
    std::size_t size = 0;
    const libdeflate_result result = libdeflate_deflate_decompress(
        decompressor.get(), bytes.data(), bytes.size(), out.data(), out.size(), &size);
    return result == LIBDEFLATE_SUCCESS ? std::optional(size) : std::nullopt;
}

}  // namespace pluck::output
