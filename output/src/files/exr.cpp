// OpenEXR, through tinyexr.
#include <tinyexr.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <memory>

#include "files/codecs.hpp"

namespace pluck::output {
namespace {

/// What tinyexr allocates while reading.
struct ExrFile {
    EXRHeader header{};
    EXRImage pixels{};
    const char* error = nullptr;

    ExrFile() = default;
    ExrFile(const ExrFile&) = delete;
    ExrFile& operator=(const ExrFile&) = delete;
    ~ExrFile() {
        FreeEXRImage(&pixels);
        FreeEXRHeader(&header);
        FreeEXRErrorMessage(error);
    }

    void check(int status) const {
        if (status == TINYEXR_SUCCESS) return;
        std::string_view reason = error != nullptr ? error : "invalid data";
        reason = reason.substr(0, reason.find('\n'));
        throw InputError(fmt::format("the EXR is cut off, damaged or unsupported ({})", reason));
    }
};

/// The index of the channel of this name, or else of this name in the first layer to have it, or
/// -1.
int find_channel(const EXRHeader& header, const std::string& name) {
    int in_layer = -1;
    for (int i = header.num_channels - 1; i >= 0; --i) {
        const std::string_view full_name = header.channels[i].name;
        if (full_name == name) return i;
        if (full_name.ends_with('.' + name)) in_layer = i;
    }
    return in_layer;
}

/// The file's channels in the order of an Image's.
std::vector<int> choose_channels(const EXRHeader& header) {
    std::vector<int> chosen;
    for (const char* name : {"R", "G", "B"}) chosen.push_back(find_channel(header, name));
    const int alpha = find_channel(header, "A");
    if (header.num_channels == 1) return {0};
    if (std::ranges::min(chosen) < 0) chosen.assign(alpha < 0 ? 1 : 3, find_channel(header, "Y"));
    if (chosen[0] < 0) throw InputError("the EXR has neither R, G and B channels nor Y");
    if (alpha >= 0) chosen.push_back(alpha);
    for (const int channel : chosen) {
        if (header.pixel_types[channel] == TINYEXR_PIXELTYPE_UINT) {
            throw InputError("the EXR holds integers, not colours");
        }
    }
    return chosen;
}

void read_exr_header(ExrFile& file, const unsigned char* data, std::size_t size) {
    EXRVersion version{};
    file.check(ParseEXRVersionFromMemory(&version, data, size));
    if (version.multipart || version.non_image) {
        throw InputError("multi-part and deep EXR files are not supported");
    }
    file.check(ParseEXRHeaderFromMemory(&file.header, &version, data, size, &file.error));
    for (int i = 0; i < file.header.num_channels; ++i) {
        const EXRChannelInfo& channel = file.header.channels[i];
        if (channel.x_sampling != 1 || channel.y_sampling != 1) {
            throw InputError("EXR files with subsampled channels are not supported");
        }
        if (channel.pixel_type == TINYEXR_PIXELTYPE_HALF) {
            file.header.requested_pixel_types[i] = TINYEXR_PIXELTYPE_FLOAT;
        }
    }
}

template <class T>
T read_at(std::string_view bytes, std::uint64_t offset) {
    if (offset > bytes.size() || bytes.size() - offset < sizeof(T)) throw InputError("is cut off");
    T value;
    std::memcpy(&value, &bytes[offset], sizeof value);
    return value;
}

/// Checks that each block of the full-size image is in the file and says where it belongs. tinyexr
/// trusts both, and would write out of bounds or leave pixels unset.
void check_exr_blocks(const EXRHeader& header, int width, int height, std::string_view bytes) {
    const int lines = header.compression_type == TINYEXR_COMPRESSIONTYPE_PIZ   ? 32
                      : header.compression_type == TINYEXR_COMPRESSIONTYPE_ZIP ? 16
                                                                               : 1;
    const int block_width = header.tiled ? header.tile_size_x : width;
    const int block_height = header.tiled ? header.tile_size_y : lines;
    check_claimed_size(block_width, header.tiled ? block_height : 1, bytes);
    const int columns = (width - 1) / block_width + 1, rows = (height - 1) / block_height + 1;
    bool is_sound = header.tiled ? header.tile_level_mode <= TINYEXR_TILE_RIPMAP_LEVELS
                                 : header.chunk_count == 0 || header.chunk_count == rows;
    const std::uint64_t table = 8 + header.header_len;
    for (int block = 0; is_sound && block < columns * rows; ++block) {
        const auto start = read_at<std::uint64_t>(bytes, table + 8 * std::uint64_t(block));
        const auto place = read_at<std::array<int, 2>>(bytes, start);
        is_sound = header.tiled ? place == std::array{block % columns, block / columns}
                                : place[0] == header.data_window.min_y + block * lines;
        is_sound &= start > table;
    }
    if (!is_sound)
        throw InputError("the EXR is unfinished or damaged: its blocks are out of place");
}

void read_exr_pixels(ExrFile& file, const unsigned char* data, std::size_t size) {
    // This is only the order of storage, but tinyexr would turn the picture over.
    file.header.line_order = 0;
    EXRImage pixels{};
    try {
        // On failure tinyexr frees as many planes as this says, and leaves the pointers dangling.
        pixels.num_channels = file.header.num_channels;
        file.check(LoadEXRImageFromMemory(&pixels, &file.header, data, size, &file.error));
    } catch (const std::logic_error&) {
        throw InputError("the EXR is damaged");
    }
    file.pixels = pixels;
}

/// A rectangle of pixels with one plane of floats for each channel.
struct ExrBlock {
    unsigned char* const* planes;
    int left, top, width, height;
};

void copy_block(const ExrBlock& block, const std::vector<int>& channels, Image& image) {
    for (int channel = 0; channel < image.channels(); ++channel) {
        const auto* plane = reinterpret_cast<const float*>(block.planes[channels[channel]]);
        for (int y = 0; y < std::min(block.height, image.height() - block.top); ++y) {
            for (int x = 0; x < std::min(block.width, image.width() - block.left); ++x) {
                image.at(block.left + x, block.top + y, channel) = plane[y * block.width + x];
            }
        }
    }
}

}  // namespace

Image decode_exr(std::string_view bytes) {
    const auto* data = reinterpret_cast<const unsigned char*>(bytes.data());
    ExrFile file;
    read_exr_header(file, data, bytes.size());
    const EXRHeader& header = file.header;
    const EXRBox2i& window = header.data_window;
    const std::int64_t columns = std::int64_t{window.max_x} - window.min_x + 1;
    const std::int64_t rows = std::int64_t{window.max_y} - window.min_y + 1;
    check_claimed_size(columns, rows, bytes);
    check_exr_blocks(header, static_cast<int>(columns), static_cast<int>(rows), bytes);
    const std::vector<int> channels = choose_channels(header);
    read_exr_pixels(file, data, bytes.size());

    Image image(file.pixels.width, file.pixels.height, static_cast<int>(channels.size()));
    if (!header.tiled) {
        copy_block({file.pixels.images, 0, 0, image.width(), image.height()}, channels, image);
    }
    for (const EXRTile& tile : std::span(file.pixels.tiles, file.pixels.num_tiles)) {
        const int width = header.tile_size_x, height = header.tile_size_y;
        copy_block({tile.images, tile.offset_x * width, tile.offset_y * height, width, height},
                   channels, image);
    }
    return image;
}

std::string encode_exr(const Image& image) {
    // The format wants its channels in alphabetical order, which is the reverse of an Image's.
    const int count = image.channels();
    const std::string_view names = count == 1 ? "Y" : count == 3 ? "BGR" : "ABGR";
    const std::size_t pixel_count = image.values().size() / count;
    std::vector<float> values(image.values().size());
    std::vector<unsigned char*> planes(count);
    std::vector<EXRChannelInfo> channels(count);
    std::vector<int> types(count, TINYEXR_PIXELTYPE_FLOAT);
    for (int channel = 0; channel < count; ++channel) {
        float* plane = &values[channel * pixel_count];
        for (std::size_t i = 0; i < pixel_count; ++i) {
            plane[i] = image.values()[i * count + (count - 1 - channel)];
        }
        planes[channel] = reinterpret_cast<unsigned char*>(plane);
        channels[channel].name[0] = names[channel];
    }

    EXRHeader header{};
    header.num_channels = count;
    header.channels = channels.data();
    header.pixel_types = header.requested_pixel_types = types.data();
    header.compression_type = TINYEXR_COMPRESSIONTYPE_ZIP;
    const EXRImage pixels{.images = planes.data(),
                          .width = image.width(),
                          .height = image.height(),
                          .num_channels = count};

    unsigned char* memory = nullptr;
    const std::size_t size = SaveEXRImageToMemory(&pixels, &header, &memory, nullptr);
    const std::unique_ptr<void, void (*)(void*)> owner(memory, std::free);
    if (size == 0) throw Error("the image cannot be encoded as EXR");
    return {reinterpret_cast<const char*>(memory), size};
}

}  // namespace pluck::output
