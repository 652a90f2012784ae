// Writing OpenEXR: floats in ZIP blocks. The library writes the header, but its zlib is several
// times slower than libdeflate, so the blocks are packed here, as "OpenEXR File Layout" has them.
#include <ImfChannelList.h>
#include <ImfHeader.h>
#include <ImfStdIO.h>
#include <ImfVersion.h>

#include <bit>

#include "formats/deflate.hpp"
#include "formats/formats.hpp"
#include "pixels/parallel.hpp"

namespace pluck::output {
namespace {

constexpr int rows_per_zip_block = 16;

std::string exr_file_header(const Image& image) {
    Imf::Header header(image.width(), image.height());
    header.compression() = Imf::ZIP_COMPRESSION;
    const std::string_view names = image.channels() == 1 ? "Y" : "RGBA";
    for (const char name : names.substr(0, image.channels())) {
        header.channels().insert(std::string(1, name), Imf::Channel(Imf::FLOAT));
    }
    Imf::StdOSStream attributes;
    header.writeTo(attributes);
    std::string bytes;
    append_little_endian(bytes, Imf::MAGIC, 4);
    append_little_endian(bytes, Imf::EXR_VERSION, 4);
    return bytes + attributes.str();
}

/// Each row holds one channel after another, in alphabetical order: the reverse of an Image's.
std::vector<std::uint32_t> planar_rows(const Image& image, int top, int rows) {
    std::vector<std::uint32_t> words(static_cast<std::size_t>(rows) * image.width() *
                                     image.channels());
    std::uint32_t* out = words.data();
    const int width = image.width(), channels = image.channels();
    for (int y = top; y < top + rows; ++y) {
        const float* row = &image.values()[static_cast<std::size_t>(y) * width * channels];
        for (int channel = channels - 1; channel >= 0; --channel) {
            for (int x = 0; x < width; ++x)
                *out++ = std::bit_cast<std::uint32_t>(row[x * channels + channel]);
        }
    }
    return words;
}

/// The even bytes and then the odd ones, each as its difference from the one before.
std::string zip_predicted(std::span<const std::uint32_t> words) {
    std::string bytes(4 * words.size(), '\0');
    char *even = bytes.data(), *odd = even + bytes.size() / 2;
    const auto predict = [&](std::size_t i, std::uint32_t word, std::uint32_t before) {
        even[2 * i] = static_cast<char>(word - (before >> 16) + 128);
        even[2 * i + 1] = static_cast<char>((word >> 16) - word + 128);
        odd[2 * i] = static_cast<char>((word >> 8) - (before >> 24) + 128);
        odd[2 * i + 1] = static_cast<char>((word >> 24) - (word >> 8) + 128);
    };
    // The first even byte is kept, and the first odd one follows the last even one.
    predict(0, words[0], 128 << 16 | words.back() >> 16 << 24);
    for (std::size_t i = 1; i < words.size(); ++i) predict(i, words[i], words[i - 1]);
    return bytes;
}

void store_little_endian(std::span<const std::uint32_t> words, char* out) {
    for (const std::uint32_t word : words) {
        for (int i = 0; i < 4; ++i) *out++ = static_cast<char>(word >> 8 * i);
    }
}

std::string exr_zip_block(const Image& image, int top) {
    const std::vector<std::uint32_t> words =
        planar_rows(image, top, std::min(rows_per_zip_block, image.height() - top));
    // A block that does not shrink is stored as it is.
    const std::size_t plain_size = 4 * words.size();
    const Buffer<char> packed = untouched_buffer<char>(plain_size);
    const std::size_t size = zlib_compress(zip_predicted(words), {packed.get(), plain_size - 1},
                                           image.values().size_bytes());
    std::string block;
    append_little_endian(block, top, 4);
    append_little_endian(block, size > 0 ? size : plain_size, 4);
    if (size == 0) store_little_endian(words, packed.get());
    block.append(packed.get(), size > 0 ? size : plain_size);
    return block;
}

}  // namespace

void encode_exr(const Image& image, FileSink& sink) {
    constexpr int offset_size = 8;
    const int blocks = (image.height() - 1) / rows_per_zip_block + 1;
    const std::string header = exr_file_header(image);
    std::string offsets(static_cast<std::size_t>(offset_size) * blocks, '\0');
    sink.append(header + offsets);
    std::uint64_t end = header.size() + offsets.size();
    offsets.clear();
    stream_blocks(
        blocks, [&](int block) { return exr_zip_block(image, block * rows_per_zip_block); },
        [&](std::string_view block) {
            append_little_endian(offsets, end, offset_size);
            sink.append(block);
            end += block.size();
        });
    sink.overwrite(header.size(), offsets);
}

}  // namespace pluck::output
