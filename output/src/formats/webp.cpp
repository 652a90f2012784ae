// Reading WebP, through libwebp.
#include <webp/decode.h>

#include <utility>

#include "formats/formats.hpp"

namespace pluck::output {

StoredImage decode_webp(std::string_view bytes) {
    StoredImage stored;
    std::string_view chunks = slice(bytes, 8, little_endian(bytes, 4, 4));
    for (take(chunks, 4); chunks.size() >= 8;) {
        const std::string_view header = take(chunks, 8);
        const std::string_view data = take(chunks, little_endian(header, 4, 4));
        if (data.size() % 2 != 0 && !chunks.empty()) take(chunks, 1);
        if (header.starts_with("ICCP")) stored.color = icc_color_space(data);
        if (header.starts_with("EXIF")) stored.orientation = exif_orientation(data);
    }

    WebPBitstreamFeatures features{};
    if (WebPGetFeatures(unsigned_bytes(bytes), bytes.size(), &features) != VP8_STATUS_OK) {
        throw InputError("the WebP header is damaged");
    }
    if (features.has_animation) throw InputError("is an animated WebP, which is not supported");
    // A few bytes can hold any number of equal pixels. Memory is touched only as they are decoded.
    check_image_size(features.width, features.height);
    Raster8 raster = Raster8::allocate(features.width, features.height, 4, features.has_alpha != 0);
    if (WebPDecodeRGBAInto(unsigned_bytes(bytes), bytes.size(), raster.row(0), raster.all().size(),
                           4 * raster.width) == nullptr) {
        throw InputError("the WebP is cut off or damaged");
    }
    stored.pixels = std::move(raster);
    return stored;
}

}  // namespace pluck::output
