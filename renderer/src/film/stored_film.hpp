// The bytes of a checkpoint or shard: a header, the fingerprint, packed tiles and a checksum.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <pluck/internal/film_file.hpp>

namespace pluck::renderer {

/// A film file whose header and checksum are sound. No film has been allocated for it yet.
struct StoredFilm {
    std::string name;
    int width = 0, height = 0;
    bool transparent = false;
    FilmLayers layers;
    FilmLabel label;
    std::string tiles;

    /// Leaves out the layers that `film` lacks. Throws InputError, with `film` unchanged, unless
    /// the tiles fit it.
    void copy_to(Film& film) const;
};

std::string encode_film(const Film& film, const FilmLabel& label);

/// Appends the checksum.
void seal(std::string& bytes);

/// Both throw InputError, naming the file and the cause.
StoredFilm decode_film(std::string bytes, std::string name);
StoredFilm read_film(const std::filesystem::path& file);

/// As `merge_films`, where `faults` are the messages about files that could not be read.
MergedFilm merge_stored(std::span<const StoredFilm> parts, std::vector<std::string> faults = {},
                        bool allow_unfinished = false);

}  // namespace pluck::renderer
