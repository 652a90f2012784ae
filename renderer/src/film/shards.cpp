// Dividing a film into shards, and moving its tiles about.
#include <fmt/format.h>

#include <bit>
#include <cstring>

#include <pluck/error.hpp>
#include <pluck/internal/film_file.hpp>

#include "film/digest.hpp"

namespace pluck {
namespace {

static_assert(std::endian::native == std::endian::little, "packed tiles are little-endian");

// A packed list is every tile's count of samples, then every tile's sums.
using PackedCount = std::int32_t;

std::size_t packed_size(const Film& film, std::span<const std::size_t> tiles) {
    std::size_t size = 0;
    for (const std::size_t tile : tiles) size += sizeof(PackedCount) + film.sums(tile).size_bytes();
    return size;
}

}  // namespace

std::vector<std::size_t> shard_tiles(const Film& film, Shard shard) {
    if (shard.index < 0 || shard.index >= shard.count || shard.count > Shard::max_count) {
        throw InputError(
            fmt::format("there is no shard {}/{}: I counts from 0 and is below N, "
                        "which is at most {}",
                        shard.index, shard.count, Shard::max_count));
    }
    // Each run of `count` tiles gives one to every shard. Turning the runs at random keeps a shard
    // from getting a column of the picture to itself.
    std::vector<std::size_t> tiles;
    for (std::size_t first = 0; first < film.tile_count(); first += shard.count) {
        renderer::Digest turn;
        turn.add_word(first);
        const std::size_t tile = first + (shard.index + (turn.value() >> 32)) % shard.count;
        if (tile < film.tile_count()) tiles.push_back(tile);
    }
    return tiles;
}

std::string pack_tiles(const Film& film, std::span<const std::size_t> tiles) {
    std::string bytes;
    bytes.reserve(packed_size(film, tiles));
    for (const std::size_t tile : tiles) {
        const PackedCount samples = film.samples(tile);
        bytes.append(reinterpret_cast<const char*>(&samples), sizeof samples);
    }
    for (const std::size_t tile : tiles) {
        const std::span<const double> sums = film.sums(tile);
        bytes.append(reinterpret_cast<const char*>(sums.data()), sums.size_bytes());
    }
    return bytes;
}

void unpack_tiles(std::string_view bytes, Film& film, std::span<const std::size_t> tiles) {
    if (bytes.size() != packed_size(film, tiles)) throw InputError("its tiles do not fit the film");
    const auto take = [&](void* target, std::size_t size) {
        bytes.remove_prefix(bytes.copy(static_cast<char*>(target), size));
    };
    std::vector<PackedCount> counts(tiles.size());
    for (PackedCount& count : counts) {
        take(&count, sizeof count);
        if (count < 0 || count > RenderOptions::max_spp) {
            throw InputError(fmt::format("one of its tiles claims {} samples", count));
        }
    }
    for (std::size_t i = 0; i < tiles.size(); ++i) {
        film.set_samples(tiles[i], counts[i]);
        take(film.sums(tiles[i]).data(), film.sums(tiles[i]).size_bytes());
    }
}

}  // namespace pluck
