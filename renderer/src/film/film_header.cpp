#include "film/film_header.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstring>

#include <pluck/error.hpp>

namespace pluck::renderer {
namespace {

constexpr std::string_view film_magic = "PLUCKFLM";
static_assert(offsetof(FilmHeader, variance) == 44 && sizeof(FilmHeader) == 60);

}  // namespace

FilmHeader FilmHeader::decode(std::string_view bytes, const std::string& name) {
    if (bytes.empty()) throw InputError(name + " is damaged: it is empty");
    if (!bytes.starts_with(film_magic)) throw InputError(name + " is not a checkpoint or shard");
    const auto take = [&](void* target, std::size_t end) {
        if (bytes.size() < end) throw InputError(name + " is damaged: it is cut off");
        std::memcpy(target, &bytes[film_magic.size()], end - film_magic.size());
    };
    FilmHeader header;
    take(&header.version, film_magic.size() + sizeof header.version);
    if (header.version < 1 || header.version > latest_version) {
        throw InputError(
            fmt::format("{} is in version {} of the format; this Pluck reads versions 1 to {}",
                        name, header.version, latest_version));
    }
    take(&header, header.encoded_size());
    return header;
}

std::string FilmHeader::encode() const {
    return std::string(film_magic)
        .append(reinterpret_cast<const char*>(this), encoded_size() - film_magic.size());
}

std::size_t FilmHeader::encoded_size() const {
    return film_magic.size() + (version == 1 ? offsetof(FilmHeader, variance) : sizeof(FilmHeader));
}

bool FilmHeader::is_in_range() const {
    const auto within = [](std::int64_t value, std::int64_t low, std::int64_t high) {
        return value >= low && value <= high;
    };
    const auto is_amount = [](float value) { return value >= 0 && std::isfinite(value); };
    return within(width, 1, max_image_side) && within(height, 1, max_image_side) &&
           std::int64_t{width} * height <= max_image_pixels && within(transparent, 0, 1) &&
           within(guides, 0, 1) && within(shard_count, 1, Shard::max_count) &&
           within(shard_index, 0, shard_count - 1) && within(spp, 1, RenderOptions::max_spp) &&
           within(tone_curve, 0, static_cast<int>(ToneCurve::aces)) && std::isfinite(exposure) &&
           within(variance, 0, 1) && within(denoiser, 0, static_cast<int>(Denoiser::oidn) + 1) &&
           is_amount(noise_error) && is_amount(noise_floor);
}

}  // namespace pluck::renderer
