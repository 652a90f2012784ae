// Joining shards, and saying exactly which ones to render again.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include <pluck/error.hpp>

#include "film/stored_film.hpp"

namespace pluck::renderer {
namespace {

float noise_of(const FilmLabel& label) {
    return label.noise ? label.noise->error : 0;
}

/// A part of the render that most parts belong to; the others are the strays.
const StoredFilm& typical_part(std::span<const StoredFilm> parts) {
    std::map<std::tuple<std::string_view, int, int, float>, int> votes;
    const auto votes_for = [&](const StoredFilm& part) -> int& {
        return votes[{part.label.fingerprint, part.label.shard.count, part.label.spp,
                      noise_of(part.label)}];
    };
    for (const StoredFilm& part : parts) ++votes_for(part);
    return *std::ranges::max_element(parts, {}, votes_for);
}

void check_same_render(const StoredFilm& part, const FilmLabel& expected) {
    compare_fingerprints(part.label.fingerprint, expected.fingerprint, part.name);
    if (noise_of(part.label) != noise_of(expected)) {
        throw InputError(fmt::format("{} is from another render: it has noise {}, not {}",
                                     part.name, noise_of(part.label), noise_of(expected)));
    }
    if (part.label.spp != expected.spp) {
        throw InputError(fmt::format("{} is from another render: it has spp {}, not {}", part.name,
                                     part.label.spp, expected.spp));
    }
    if (part.label.shard.count != expected.shard.count) {
        throw InputError(fmt::format("{} is from another render: it is one of {} shards, not of {}",
                                     part.name, part.label.shard.count, expected.shard.count));
    }
}

/// The empty places, as Slurm's --array takes them: "2,5-7".
std::string missing_ranges(const std::vector<const StoredFilm*>& shards) {
    std::string ranges;
    for (std::size_t first = 0; first < shards.size(); ++first) {
        if (shards[first] != nullptr) continue;
        std::size_t last = first;
        while (last + 1 < shards.size() && shards[last + 1] == nullptr) ++last;
        ranges += fmt::format("{}{}", ranges.empty() ? "" : ",", first);
        if (last > first) ranges += fmt::format("-{}", last);
        first = last;
    }
    return ranges;
}

void throw_if_any(const std::vector<std::string>& faults) {
    if (faults.empty()) return;
    std::string message = "cannot merge: " + faults.front();
    for (const std::string& fault : std::span(faults).subspan(1)) (message += "; ") += fault;
    throw InputError(message);
}

/// The parts in the order of their shards, with none amiss.
std::vector<const StoredFilm*> sort_shards(std::span<const StoredFilm> parts,
                                           std::vector<std::string> faults) {
    const FilmLabel& expected = typical_part(parts).label;
    std::vector<const StoredFilm*> shards(expected.shard.count);
    for (const StoredFilm& part : parts) {
        try {
            check_same_render(part, expected);
            const int index = part.label.shard.index;
            if (const StoredFilm* earlier = std::exchange(shards[index], &part)) {
                faults.push_back(fmt::format("shard {} is repeated, in {} and {}", index,
                                             earlier->name, part.name));
            }
        } catch (const InputError& error) {
            faults.emplace_back(error.what());
        }
    }
    if (const auto missing = std::ranges::count(shards, nullptr); missing > 0) {
        faults.push_back(fmt::format("{} {} of {} {} missing", missing == 1 ? "shard" : "shards",
                                     missing_ranges(shards), shards.size(),
                                     missing == 1 ? "is" : "are"));
    }
    throw_if_any(faults);
    return shards;
}

}  // namespace

MergedFilm merge_stored(std::span<const StoredFilm> parts, std::vector<std::string> faults,
                        bool allow_unfinished) {
    if (parts.empty()) {
        throw_if_any(faults);
        throw InputError("there are no shards to merge");
    }
    const std::vector<const StoredFilm*> shards = sort_shards(parts, std::move(faults));
    const StoredFilm& first = *shards.front();

    std::size_t stored_bytes = 0;
    FilmLayers common = first.layers;
    for (const StoredFilm& part : parts) {
        stored_bytes += part.tiles.size();
        common.guides &= part.layers.guides;
        common.variance &= part.layers.variance;
    }
    if (stored_bytes / sizeof(double) < static_cast<std::size_t>(first.width) * first.height) {
        throw InputError(first.name + " is damaged: it claims more pixels than the shards hold");
    }

    MergedFilm merged{
        Film(first.width, first.height, first.transparent, common.guides, common.variance),
        first.label, first.label.spp};
    merged.label.shard = {};
    std::vector<std::string> unfinished;
    for (const StoredFilm* part : shards) {
        part->copy_to(merged.film);
        if (compare_fingerprints(part->label.fingerprint, first.label.fingerprint, part->name) ==
            Sampling::revised) {
            merged.sampling = Sampling::revised;
        }
        const int spp = first.label.spp;
        int least = spp;
        bool finished = true;
        for (const std::size_t tile : shard_tiles(merged.film, part->label.shard)) {
            least = std::min(least, merged.film.samples(tile));
            finished &= is_finished(merged.film, tile, spp, part->label.noise);
        }
        merged.least_spp = std::min(merged.least_spp, least);
        if (finished) continue;
        unfinished.push_back(
            part->label.noise
                ? fmt::format("{} is unfinished, above noise {}", part->name, noise_of(part->label))
                : fmt::format("{} is unfinished, at {} of {} samples", part->name, least, spp));
    }
    merged.finished = unfinished.empty();
    if (!unfinished.empty() && !allow_unfinished && shards.size() > 1) {
        unfinished.emplace_back("--unfinished merges them as they are");
        throw_if_any(unfinished);
    }
    return merged;
}

}  // namespace pluck::renderer

namespace pluck {

MergedFilm merge_films(std::span<const std::filesystem::path> files, bool allow_unfinished) {
    std::vector<renderer::StoredFilm> parts;
    std::vector<std::string> faults;
    for (const std::filesystem::path& file : files) {
        try {
            parts.push_back(renderer::read_film(file));
        } catch (const InputError& error) {
            faults.emplace_back(error.what());
        }
    }
    return renderer::merge_stored(parts, std::move(faults), allow_unfinished);
}

}  // namespace pluck
