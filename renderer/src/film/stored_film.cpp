#include "film/stored_film.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <fstream>

#include <pluck/error.hpp>
#include <pluck/internal/file.hpp>

#include "film/channels.hpp"
#include "film/digest.hpp"
#include "film/film_header.hpp"

namespace pluck::renderer {
namespace {

/// The largest film with every layer, and room to spare.
constexpr std::size_t max_film_bytes =
    max_image_pixels * (film_channel::count_with_guides + film_channel::count_of_variance + 1) *
    sizeof(double);

using Checksum = std::array<char, 8>;

Checksum checksum_of(std::string_view bytes) {
    Digest digest;
    digest.add_bytes(std::as_bytes(std::span(bytes)));
    return std::bit_cast<Checksum>(digest.value());
}

/// Checks all that can be checked without a film, and removes the checksum.
FilmHeader unseal(std::string& bytes, const std::string& name) {
    const FilmHeader header = FilmHeader::decode(bytes, name);
    if (bytes.size() < header.encoded_size() + sizeof(Checksum)) {
        throw InputError(name + " is damaged: it is cut off");
    }
    Checksum stored;
    bytes.copy(stored.data(), stored.size(), bytes.size() - stored.size());
    bytes.resize(bytes.size() - stored.size());
    if (stored != checksum_of(bytes)) {
        throw InputError(name + " is damaged or cut off: its checksum is wrong");
    }
    if (!header.is_in_range() || header.fingerprint_size > bytes.size() - header.encoded_size()) {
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

/// Packed tiles that hold `stored`, with only the layers of `film`.
std::string drop_layers(std::string_view packed, std::size_t tiles, FilmLayers stored,
                        const Film& film) {
    const std::size_t tail = film.variance() ? film_channel::count_of_variance * sizeof(double) : 0;
    const std::size_t head = film.channels() * sizeof(double) - tail;
    const std::size_t pixel =
        Film(1, 1, false, stored.guides, stored.variance).channels() * sizeof(double);
    std::string kept(packed.substr(0, tiles * sizeof(std::int32_t)));
    packed.remove_prefix(kept.size());
    if (packed.size() % pixel != 0) throw InputError("its tiles do not fit the film");
    for (; !packed.empty(); packed.remove_prefix(pixel)) {
        (kept += packed.substr(0, head)) += packed.substr(pixel - tail, tail);
    }
    return kept;
}

/// Samples cannot be added to a film that gathers other things.
void check_same_layers(const StoredFilm& stored, const Film& film) {
    if (film.variance() && !stored.layers.variance) {
        throw ForeignFilm(stored.name + " was begun without the variance that --noise needs");
    }
    if (film.guides() && !stored.layers.guides) {
        throw ForeignFilm(stored.name + " was begun without guides (--albedo, --normal and " +
                          "--depth imply --guides)");
    }
    if (film.guides() != stored.layers.guides || film.variance() != stored.layers.variance) {
        throw ForeignFilm(stored.name + " holds layers that this render would lose");
    }
}

}  // namespace

void StoredFilm::copy_to(Film& film) const {
    try {
        if (width != film.width() || height != film.height() || transparent != film.transparent() ||
            (film.guides() && !layers.guides) || (film.variance() && !layers.variance)) {
            throw InputError("its film has another size or other layers");
        }
        const std::vector<std::size_t> shard = shard_tiles(film, label.shard);
        if (film.guides() == layers.guides && film.variance() == layers.variance) {
            return unpack_tiles(tiles, film, shard);
        }
        unpack_tiles(drop_layers(tiles, shard.size(), layers, film), film, shard);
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
    const NoiseTarget noise = label.noise.value_or(NoiseTarget{});
    const FilmHeader header{.version = film.variance() || label.denoiser || label.noise ? 2 : 1,
                            .width = film.width(),
                            .height = film.height(),
                            .transparent = film.transparent(),
                            .guides = film.guides(),
                            .shard_index = label.shard.index,
                            .shard_count = label.shard.count,
                            .spp = label.spp,
                            .tone_curve = static_cast<std::int32_t>(label.tone.curve),
                            .exposure = label.tone.exposure,
                            .fingerprint_size = static_cast<std::uint32_t>(text.size()),
                            .variance = film.variance(),
                            .denoiser = label.denoiser ? static_cast<int>(*label.denoiser) + 1 : 0,
                            .noise_error = noise.error,
                            .noise_floor = noise.floor};
    const std::string tiles = pack_tiles(film, shard_tiles(film, label.shard));
    if (!header.is_in_range()) {
        throw InputError("a film's spp, noise or tone options are out of range");
    }
    std::string bytes = header.encode() + text;
    bytes.reserve(bytes.size() + tiles.size() + sizeof(Checksum));
    seal(bytes += tiles);
    return bytes;
}

StoredFilm decode_film(std::string bytes, std::string name) {
    const FilmHeader header = unseal(bytes, name);
    FilmLabel label{bytes.substr(header.encoded_size(), header.fingerprint_size),
                    {header.shard_index, header.shard_count},
                    header.spp,
                    {header.exposure, static_cast<ToneCurve>(header.tone_curve)}};
    label.metered_exposure = take_metered_exposure(label.fingerprint, name);
    if (header.noise_error > 0) label.noise = {header.noise_error, header.noise_floor};
    if (header.denoiser > 0) label.denoiser = static_cast<Denoiser>(header.denoiser - 1);
    bytes.erase(0, header.encoded_size() + header.fingerprint_size);
    return {std::move(name), header.width,     header.height,   header.transparent != 0,
            header.layers(), std::move(label), std::move(bytes)};
}

StoredFilm read_film(const std::filesystem::path& file) {
    return decode_film(read_file(file, max_film_bytes), file.string());
}

}  // namespace pluck::renderer

namespace pluck {

std::optional<FilmLayers> stored_layers(const std::filesystem::path& file) {
    std::error_code ignored;
    if (!is_regular_file(file, ignored)) return {};
    std::ifstream stream(file, std::ios::binary);
    std::string start(renderer::FilmHeader{}.encoded_size(), '\0');
    start.resize(stream.read(start.data(), std::ssize(start)).gcount());
    try {
        return renderer::FilmHeader::decode(start, file.string()).layers();
    } catch (const InputError&) {
        return {};  // `restore_film` will say what is wrong with it
    }
}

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
    renderer::check_same_layers(stored, film);
    stored.copy_to(film);
    return sampling;
}

}  // namespace pluck
