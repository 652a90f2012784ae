#include "film/stored_film.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>

#include <pluck/error.hpp>
#include <pluck/internal/file.hpp>

#include "film/channels.hpp"
#include "film/digest.hpp"

namespace pluck::renderer {
namespace {

constexpr std::string_view film_magic = "PLUCKFLM";
constexpr std::int32_t film_version = 1;

/// The largest film with guides, and room to spare.
constexpr std::size_t max_film_bytes =
    max_image_pixels * (film_channel::count_with_guides + 1) * sizeof(double);

/// Follows the magic, little-endian.
struct FilmHeader {
    std::int32_t version;
    std::int32_t width, height, transparent, guides;
    std::int32_t shard_index, shard_count, spp;
    std::int32_t tone_curve;
    float exposure;
    std::uint32_t fingerprint_size;
};
static_assert(sizeof(FilmHeader) == 44);

using Checksum = std::array<char, 8>;

Checksum checksum_of(std::string_view bytes) {
    Digest digest;
    digest.add_bytes(std::as_bytes(std::span(bytes)));
    return std::bit_cast<Checksum>(digest.value());
}

bool is_in_range(const FilmHeader& header) {
    const auto within = [](std::int64_t value, std::int64_t low, std::int64_t high) {
        return value >= low && value <= high;
    };
    return within(header.width, 1, max_image_side) && within(header.height, 1, max_image_side) &&
           std::int64_t{header.width} * header.height <= max_image_pixels &&
           within(header.transparent, 0, 1) && within(header.guides, 0, 1) &&
           within(header.shard_count, 1, Shard::max_count) &&
           within(header.shard_index, 0, header.shard_count - 1) &&
           within(header.spp, 1, RenderOptions::max_spp) &&
           within(header.tone_curve, 0, static_cast<int>(ToneCurve::aces)) &&
           std::isfinite(header.exposure);
}

/// Checks all that can be checked without a film, and removes the checksum.
FilmHeader unseal(std::string& bytes, const std::string& name) {
    if (bytes.empty()) throw InputError(name + " is damaged: it is empty");
    if (!bytes.starts_with(film_magic)) throw InputError(name + " is not a checkpoint or shard");
    FilmHeader header{};
    if (bytes.size() < film_magic.size() + sizeof header + sizeof(Checksum)) {
        throw InputError(name + " is damaged: it is cut off");
    }
    std::memcpy(&header, &bytes[film_magic.size()], sizeof header);
    if (header.version != film_version) {
        throw InputError(
            fmt::format("{} is in version {} of the format; this Pluck reads version {}", name,
                        header.version, film_version));
    }
    Checksum stored;
    bytes.copy(stored.data(), stored.size(), bytes.size() - stored.size());
    bytes.resize(bytes.size() - stored.size());
    if (stored != checksum_of(bytes)) {
        throw InputError(name + " is damaged or cut off: its checksum is wrong");
    }
    if (!is_in_range(header) ||
        header.fingerprint_size > bytes.size() - film_magic.size() - sizeof header) {
        throw InputError(name + " is damaged: its header is out of range");
    }
    return header;
}

/// The metered exposure is an optional last line after the fingerprint, of which it is no part.
constexpr std::string_view metered_key = "metered-exposure ";

std::string label_text(const FilmLabel& label) {
    if (!label.metered_exposure) return label.fingerprint;
    return fmt::format("{}{}{}\n", label.fingerprint, metered_key, *label.metered_exposure);
}

std::optional<float> take_metered_exposure(std::string& text, const std::string& name) {
    const std::size_t start = text.rfind(metered_key);
    if (start == std::string::npos) return {};
    float stops = 0;
    const auto [end, error] =
        std::from_chars(text.data() + start + metered_key.size(), text.data() + text.size(), stops);
    if (error != std::errc() || !std::isfinite(stops)) {
        throw InputError(name + " is damaged: its metered exposure is no number");
    }
    text.resize(start);
    return stops;
}

}  // namespace

void StoredFilm::copy_to(Film& film) const {
    try {
        if (width != film.width() || height != film.height() || guides != film.guides() ||
            transparent != film.transparent()) {
            throw InputError("its film has another size or other layers");
        }
        unpack_tiles(tiles, film, shard_tiles(film, label.shard));
    } catch (const InputError& error) {
        throw InputError(fmt::format("{} is damaged: {}", name, error.what()));
    }
}

void seal(std::string& bytes) {
    const Checksum checksum = checksum_of(bytes);
    bytes.append(checksum.data(), checksum.size());
}

std::string encode_film(const Film& film, const FilmLabel& label) {
    const std::string text = label_text(label);
    const FilmHeader header{.version = film_version,
                            .width = film.width(),
                            .height = film.height(),
                            .transparent = film.transparent(),
                            .guides = film.guides(),
                            .shard_index = label.shard.index,
                            .shard_count = label.shard.count,
                            .spp = label.spp,
                            .tone_curve = static_cast<std::int32_t>(label.tone.curve),
                            .exposure = label.tone.exposure,
                            .fingerprint_size = static_cast<std::uint32_t>(text.size())};
    const std::string tiles = pack_tiles(film, shard_tiles(film, label.shard));
    if (!is_in_range(header)) throw InputError("a film's spp or tone options are out of range");
    std::string bytes(film_magic);
    bytes.append(reinterpret_cast<const char*>(&header), sizeof header);
    bytes += text;
    bytes.reserve(bytes.size() + tiles.size() + sizeof(Checksum));
    seal(bytes += tiles);
    return bytes;
}

StoredFilm decode_film(std::string bytes, std::string name) {
    const FilmHeader header = unseal(bytes, name);
    constexpr std::size_t start = film_magic.size() + sizeof header;
    FilmLabel label{bytes.substr(start, header.fingerprint_size),
                    {header.shard_index, header.shard_count},
                    header.spp,
                    {header.exposure, static_cast<ToneCurve>(header.tone_curve)}};
    label.metered_exposure = take_metered_exposure(label.fingerprint, name);
    bytes.erase(0, start + header.fingerprint_size);
    return {std::move(name),    header.width,     header.height,   header.transparent != 0,
            header.guides != 0, std::move(label), std::move(bytes)};
}

StoredFilm read_film(const std::filesystem::path& file) {
    return decode_film(read_file(file, max_film_bytes), file.string());
}

}  // namespace pluck::renderer

namespace pluck {

void save_film(const std::filesystem::path& file, const Film& film, const FilmLabel& label) {
    write_file(file, renderer::encode_film(film, label));
}

Sampling restore_film(const std::filesystem::path& file, Film& film, const FilmLabel& label) {
    const renderer::StoredFilm stored = renderer::read_film(file);
    Sampling sampling{};
    try {
        sampling = compare_fingerprints(stored.label.fingerprint, label.fingerprint, stored.name);
    } catch (const InputError& difference) {
        throw ForeignFilm(difference.what());
    }
    if (const Shard found = stored.label.shard; found != label.shard) {
        throw InputError(fmt::format("{} holds shard {}/{}, not {}/{}", stored.name, found.index,
                                     found.count, label.shard.index, label.shard.count));
    }
    stored.copy_to(film);
    return sampling;
}

}  // namespace pluck
