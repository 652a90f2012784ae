// Portable float maps: a short text header, then raw floats with the bottom row first.
#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>

#include "files/codecs.hpp"

namespace pluck::output {
namespace {

constexpr bool is_little_endian = std::endian::native == std::endian::little;

template <class T>
T take_header_number(std::string_view& bytes) {
    bytes.remove_prefix(std::min(bytes.find_first_not_of(" \t\r\n"), bytes.size()));
    T value = 0;
    const auto [end, error] = std::from_chars(bytes.data(), bytes.data() + bytes.size(), value);
    if (error != std::errc()) throw InputError("the PFM header lacks a width, height or scale");
    bytes.remove_prefix(end - bytes.data());
    return value;
}

}  // namespace

Image decode_pfm(std::string_view bytes) {
    const int channels = bytes[1] == 'F' ? 3 : 1;
    bytes.remove_prefix(2);
    const auto width = take_header_number<std::int64_t>(bytes);
    const auto height = take_header_number<std::int64_t>(bytes);
    const auto scale = take_header_number<float>(bytes);
    if (scale == 0 || !std::isfinite(scale)) throw InputError("the PFM scale is 0 or not finite");
    check_image_size(width, height);

    const std::size_t row_bytes = width * channels * sizeof(float), size = row_bytes * height;
    if (bytes.size() <= size) {
        throw InputError(
            fmt::format("is cut off: {}x{} pixels need {} bytes", width, height, size));
    }
    // One space ends the header, and the first float may well begin with another.
    bytes.remove_prefix(bytes.starts_with("\r\n") && bytes.size() > size + 1 ? 2 : 1);

    Image image(static_cast<int>(width), static_cast<int>(height), channels);
    for (int y = image.height() - 1; y >= 0; --y, bytes.remove_prefix(row_bytes)) {
        std::memcpy(&image.at(0, y), bytes.data(), row_bytes);
    }
    const bool swap = (scale < 0) != is_little_endian;
    for (float& value : image.values()) {
        if (swap) std::ranges::reverse(std::as_writable_bytes(std::span(&value, 1)));
        value *= std::abs(scale);
    }
    return image;
}

std::string encode_pfm(const Image& image) {
    const int channels = std::min(image.channels(), 3);
    std::string bytes = fmt::format("P{}\n{} {}\n{}\n", channels == 1 ? 'f' : 'F', image.width(),
                                    image.height(), is_little_endian ? "-1.0" : "1.0");
    std::size_t end = bytes.size();
    bytes.resize(end + sizeof(float) * channels * image.width() * image.height());
    for (int y = image.height() - 1; y >= 0; --y) {
        for (int x = 0; x < image.width(); ++x) {
            for (int channel = 0; channel < channels; ++channel, end += sizeof(float)) {
                const float value = image.at(x, y, channel);
                std::memcpy(&bytes[end], &value, sizeof value);
            }
        }
    }
    return bytes;
}

}  // namespace pluck::output
