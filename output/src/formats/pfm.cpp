// Portable float maps: a short text header, then raw floats with the bottom row first.
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <utility>

#include "formats/formats.hpp"
#include "formats/words.hpp"

namespace pluck::output {

StoredImage decode_pfm(std::string_view bytes) {
    const int channels = take(bytes, 2) == "PF" ? 3 : 1;
    const auto width = take_number<std::int64_t>(bytes, "the width");
    const auto height = take_number<std::int64_t>(bytes, "the height");
    const auto scale = take_number<float>(bytes, "the scale");
    if (scale == 0 || !std::isfinite(scale)) throw InputError("the PFM scale is 0 or not finite");
    check_claimed_size(width, height, bytes.size(), 0.25 / channels);

    const std::size_t row_bytes = width * channels * sizeof(float);
    bytes = pixels_after_header(bytes, row_bytes * height);
    Image image(static_cast<int>(width), static_cast<int>(height), channels);
    for (int y = image.height() - 1; y >= 0; --y, bytes.remove_prefix(row_bytes)) {
        std::memcpy(&image.at(0, y), bytes.data(), row_bytes);
    }
    const bool swap = (scale < 0) != (std::endian::native == std::endian::little);
    for (float& value : image.values()) {
        if (swap) std::ranges::reverse(std::as_writable_bytes(std::span(&value, 1)));
        value *= std::abs(scale);
    }
    return {std::move(image)};
}

void encode_pfm(const Image& image, FileSink& sink) {
    const int channels = std::min(image.channels(), 3);
    sink.append(fmt::format("P{}\n{} {}\n{}\n", channels == 1 ? 'f' : 'F', image.width(),
                            image.height(),
                            std::endian::native == std::endian::little ? "-1.0" : "1.0"));
    std::vector<float> row(static_cast<std::size_t>(channels) * image.width());
    for (int y = image.height() - 1; y >= 0; --y) {
        for (int x = 0; x < image.width(); ++x) {
            for (int c = 0; c < channels; ++c) row[x * channels + c] = image.at(x, y, c);
        }
        sink.append({reinterpret_cast<const char*>(row.data()), row.size() * sizeof(float)});
    }
}

}  // namespace pluck::output
