// Films on disk: checkpoints, and the shards of a render that is spread over many processes.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <pluck/error.hpp>
#include <pluck/internal/noise.hpp>
#include <pluck/output/tone_map.hpp>
#include <pluck/renderer/film.hpp>
#include <pluck/renderer/renderer.hpp>

namespace pluck {

/// One of `count` shares of a film's tiles. Default-constructed: the whole film.
struct Shard {
    static constexpr int max_count = 1'000'000;

    int index = 0, count = 1;

    friend bool operator==(Shard, Shard) = default;
};

/// A shard's tiles, ascending. They are scattered over the film, so that all shards take about as
/// long. Throws InputError unless 0 <= index < count <= max_count.
std::vector<std::size_t> shard_tiles(const Film& film, Shard shard);

/// A few lines of text that are equal for two renders if their samples are. `renderer` must have
/// been made from `scene`, which is read in full. File names, threads, and options that only say
/// where to stop or how to finish the picture play no part.
std::string fingerprint(const Scene& scene, const Renderer& renderer);

/// How the samples of two renders of one picture relate.
enum class Sampling {
    same,     ///< They are the same bits.
    revised,  ///< They are from releases that sample or shade differently. They may be mixed.
};

/// Throws InputError, saying what differs, unless two fingerprints are of the same scene, camera,
/// lights and options. The message begins with `name`, which is where `found` came from.
Sampling compare_fingerprints(std::string_view found, std::string_view expected,
                              std::string_view name);

/// What a film file says about the render that it is part of.
struct FilmLabel {
    std::string fingerprint;
    Shard shard;
    int spp = 1;       ///< The samples per pixel at which the render is finished.
    ToneOptions tone;  ///< How the picture was to be shown. It is only passed on.
    /// The renderer's `metered_exposure`, whether or not `tone` uses it. Release 1.0 stored none.
    std::optional<float> metered_exposure;
    std::optional<NoiseTarget> noise;  ///< At which a tile is finished before `spp`.
    std::optional<Denoiser> denoiser;  ///< That the picture was to get. It is only passed on.
};

/// What a film holds besides its colours.
struct FilmLayers {
    bool guides = false, variance = false;
};

/// Reads only a file's header. Empty if there is no such file, or it does not begin as a film's.
std::optional<FilmLayers> stored_layers(const std::filesystem::path& file);

/// Stores the tiles of `label.shard`, as safely as `write_file` and with its errors.
void save_film(const std::filesystem::path& file, const Film& film, const FilmLabel& label);

/// A sound film file that is part of another render. It can still be merged by itself.
class ForeignFilm : public InputError {
public:
    using InputError::InputError;
};

/// Fills the tiles of `label.shard` from a file saved for that shard of the same picture. Leaves
/// `film` unchanged and throws ForeignFilm for any other, or InputError for a damaged file.
Sampling restore_film(const std::filesystem::path& file, Film& film, const FilmLabel& label);

struct MergedFilm {
    Film film;
    FilmLabel label;                     ///< Shard 0's, with the shard set to the whole film.
    int least_spp = 0;                   ///< What every pixel has reached.
    Sampling sampling = Sampling::same;  ///< Among the shards.
    bool finished = true;                ///< Whether every tile is.
};

/// Joins the shards of one render, given in any order. Throws one InputError that names those
/// missing, repeated, damaged or from another render. Unfinished ones are among them, unless they
/// are allowed or the only file is the checkpoint of a whole film. The film has guides and variance
/// if every shard has.
MergedFilm merge_films(std::span<const std::filesystem::path> files, bool allow_unfinished = false);

/// Some tiles as bytes, to send to another process. The tiles must be in range, here and below.
std::string pack_tiles(const Film& film, std::span<const std::size_t> tiles);

/// The reverse, for the same tiles of a like film. Throws InputError, with `film` unchanged, if
/// the bytes do not fit them.
void unpack_tiles(std::string_view bytes, Film& film, std::span<const std::size_t> tiles);

}  // namespace pluck
