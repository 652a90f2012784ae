// Exif, which is a TIFF directory inside a JPEG, PNG or WebP file.
#include "formats/formats.hpp"

namespace pluck::output {

Orientation exif_orientation(std::string_view exif) try {
    constexpr std::uint32_t orientation_tag = 0x112, entry_size = 12;
    if (exif.starts_with("Exif")) take(exif, 6);
    const auto number = exif.starts_with("II") ? little_endian : big_endian;
    const std::size_t directory = number(exif, 4, 4);
    for (std::size_t i = 0; i < number(exif, directory, 2); ++i) {
        const std::string_view entry = slice(exif, directory + 2 + i * entry_size, entry_size);
        if (number(entry, 0, 2) != orientation_tag) continue;
        const std::uint32_t code = number(entry, 8, 2);
        return {.transpose = code >= 5 && code <= 8,
                .mirror_x = code == 2 || code == 3 || code == 6 || code == 7,
                .mirror_y = code == 3 || code == 4 || code == 7 || code == 8};
    }
    return {};
} catch (const InputError&) {
    return {};
}

}  // namespace pluck::output
