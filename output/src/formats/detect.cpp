// Telling formats apart by their first bytes.
#include <climits>

#include "formats/formats.hpp"

namespace pluck::output {
namespace {

using namespace std::string_view_literals;

struct Signature {
    std::string_view magic;
    std::string_view format;
    /// Null for a format that is known only by name.
    StoredImage (*decode)(std::string_view) = nullptr;
    std::size_t offset = 0;
};

constexpr Signature signatures[] = {
    {"\x89PNG", "PNG", decode_png},
    {"\xFF\xD8", "JPEG", decode_jpeg},
    {"WEBP", "WebP", decode_webp, 8},
    {"#?", "Radiance", decode_hdr},
    {"BM", "BMP", decode_bmp},
    {"GIF8", "GIF", decode_other_with_stb},
    {"8BPS", "Photoshop", decode_other_with_stb},
    {"\x53\x80\xF6\x34", "Softimage", decode_other_with_stb},
    {"\xABKTX 20", "KTX2"},
    {"\xABKTX 11", "KTX"},
    {"DDS ", "DDS"},
    {"sB\x13\0"sv, "Basis Universal"},
    {"\x13\xAB\xA1\x5C", "ASTC"},
    {"PVR\3", "PowerVR"},
    {"ftypavi", "AVIF", nullptr, 4},
    {"ftyphei", "HEIF", nullptr, 4},
    {"ftypmif1", "HEIF or AVIF", nullptr, 4},
    {"\xFF\x0A", "JPEG XL"},
    {"JXL \r\n", "JPEG XL", nullptr, 4},
    {"jP  \r\n", "JPEG 2000", nullptr, 4},
    {"\xFF\x4F\xFF\x51", "JPEG 2000"},
    {"II*\0"sv, "TIFF"},
    {"MM\0*"sv, "TIFF"},
    {"II+\0"sv, "TIFF"},
    {"qoif", "QOI"},
    {"<svg", "SVG"},
};

}  // namespace

StoredImage decode_stored(std::string_view bytes, std::string_view layer) {
    if (bytes.empty()) throw InputError("is empty");
    if (bytes.starts_with("version https://git-lfs")) {
        throw InputError("is a Git LFS pointer; fetch the image with 'git lfs pull'");
    }
    if (bytes.starts_with("\x76\x2F\x31\x01")) return decode_exr(bytes, layer);
    if (!layer.empty()) throw InputError("is not an EXR file, and has no layers");
    if (bytes.starts_with("PF") || bytes.starts_with("Pf")) return decode_pfm(bytes);
    if (bytes.size() > INT_MAX) throw InputError("is beyond the 2 GB limit of its format");
    // A PNM in text may have been through an editor.
    if (bytes.starts_with("\xEF\xBB\xBFP")) bytes.remove_prefix(3);
    if (bytes.starts_with("\xFF\xFEP")) throw InputError("is UTF-16 text; save it as ASCII");
    if (bytes.size() > 1 && bytes[0] == 'P' && bytes[1] >= '1' && bytes[1] <= '7') {
        return decode_pnm(bytes);
    }
    for (const auto& [magic, format, decode, offset] : signatures) {
        if (bytes.size() < offset || !bytes.substr(offset).starts_with(magic)) continue;
        if (decode != nullptr) return decode(bytes);
        throw InputError(fmt::format(
            "is in the format {}, which is not supported; convert it to PNG or EXR", format));
    }
    if (looks_like_tga(bytes)) return decode_tga(bytes);
    throw InputError("is not a PNG, JPEG, WebP, EXR, PFM, HDR, BMP, TGA, GIF or PNM image");
}

}  // namespace pluck::output
