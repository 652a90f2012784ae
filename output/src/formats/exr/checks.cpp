#include "formats/exr/checks.hpp"

#include <ImfAttribute.h>
#include <ImfChannelList.h>
#include <ImfHeader.h>
#include <ImfVersion.h>

#include <memory>

#include "formats/deflate.hpp"
#include "formats/formats.hpp"

namespace pluck::output {
namespace {

double best_exr_ratio(Imf::Compression compression) {
    constexpr int best_run_ratio = 64;
    switch (compression) {
        case Imf::NO_COMPRESSION:
            return 1;
        case Imf::RLE_COMPRESSION:
        case Imf::B44_COMPRESSION:
        case Imf::B44A_COMPRESSION:
            return best_run_ratio;
        case Imf::DWAA_COMPRESSION:
        case Imf::DWAB_COMPRESSION:
            return best_run_ratio * best_deflate_ratio;
        default:  // PXR24 drops a byte in four before it deflates
            return best_deflate_ratio * 4.0 / 3;
    }
}

}  // namespace

void check_exr_attributes(std::string_view bytes) {
    Imf::staticInitialize();
    const auto version = static_cast<int>(little_endian(take(bytes, 8), 4, 4));
    do {
        for (std::string_view name; !(name = take_until(bytes, '\0')).empty();) {
            const std::string type(take_until(bytes, '\0'));
            const std::string_view value = take(bytes, little_endian(take(bytes, 4), 0, 4));
            if (!Imf::Attribute::knownType(type.c_str())) continue;
            ExrSource source(value);
            const std::unique_ptr<Imf::Attribute> attribute(
                Imf::Attribute::newAttribute(type.c_str()));
            attribute->readValueFrom(source, static_cast<int>(value.size()), version);
            if (source.tellg() != value.size()) {
                throw InputError(
                    fmt::format("the EXR's attribute \"{}\" is damaged", printable(name)));
            }
        }
    } while (Imf::isMultiPart(version) && !bytes.starts_with('\0'));
}

void check_exr_sizes(const Imf::Header& header, std::size_t file_size) {
    double pixel_size = 0;
    for (auto entry = header.channels().begin(); entry != header.channels().end(); ++entry) {
        const Imf::Channel& channel = entry.channel();
        pixel_size +=
            (channel.type == Imf::HALF ? 2.0 : 4.0) / channel.xSampling / channel.ySampling;
    }
    const Imath::Box2i &data = header.dataWindow(), &display = header.displayWindow();
    const std::int64_t width = exr_extent(data.min.x, data.max.x),
                       height = exr_extent(data.min.y, data.max.y);
    const double pixels_per_byte = best_exr_ratio(header.compression()) / pixel_size;
    check_claimed_size(width, height, file_size, pixels_per_byte);

    // A tile may overhang a small picture, and a region may be cut from a large one, within reason.
    constexpr std::int64_t free_tile_pixels = 1 << 22, free_display_pixels = 1 << 25,
                           most_margin = 64;
    if (header.hasTileDescription()) {
        const std::int64_t columns = header.tileDescription().xSize,
                           rows = header.tileDescription().ySize;
        check_image_size(columns, rows);
        if (columns * rows > free_tile_pixels)
            check_claimed_size(columns, rows, file_size, pixels_per_byte);
    }
    const std::int64_t columns = exr_extent(display.min.x, display.max.x),
                       rows = exr_extent(display.min.y, display.max.y);
    check_image_size(columns, rows);
    if (columns * rows > std::max(free_display_pixels, most_margin * width * height)) {
        throw InputError(fmt::format(
            "the EXR's display window of {}x{} is beyond the limit for {}x{} pixels of data",
            columns, rows, width, height));
    }
}

}  // namespace pluck::output
