// The first bytes of a checkpoint or shard: the magic, then these members, little-endian.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include <pluck/internal/film_file.hpp>

namespace pluck::renderer {

struct FilmHeader {
    static constexpr std::int32_t latest_version = 2;

    std::int32_t version = latest_version;
    std::int32_t width = 0, height = 0, transparent = 0, guides = 0;
    std::int32_t shard_index = 0, shard_count = 0, spp = 0;
    std::int32_t tone_curve = 0;
    float exposure = 0;
    std::uint32_t fingerprint_size = 0;

    // Version 1 ends here. Zero means none.
    std::int32_t variance = 0;
    std::int32_t denoiser = 0;  ///< One more than the `Denoiser`.
    float noise_error = 0, noise_floor = 0;

    /// Throws InputError, naming the file, unless the bytes begin with a header of a known version.
    static FilmHeader decode(std::string_view bytes, const std::string& name);
    std::string encode() const;
    std::size_t encoded_size() const;

    bool is_in_range() const;
    FilmLayers layers() const { return {guides != 0, variance != 0}; }
};

}  // namespace pluck::renderer
