// Version 2 of the film format, and films whose layers differ.
#include <doctest/doctest.h>

#include <pluck/internal/film_file.hpp>

#include "film/stored_film.hpp"
#include "support/files.hpp"

namespace pluck::test {
namespace {

/// A sum tells its tile, pixel and quantity, whichever other layers there are.
Film layered_film(FilmLayers layers) {
    Film film(33, 1, false, layers.guides, layers.variance);
    for (std::size_t tile = 0; tile < film.tile_count(); ++tile) {
        film.set_samples(tile, 4);
        double* sum = film.sums(tile).data();
        for (int i = 0; i < film.bounds(tile).width * 13; ++i) {
            const int quantity = i % 13;
            const bool is_kept = quantity < 4 || (quantity < 11 ? layers.guides : layers.variance);
            if (is_kept) *sum++ = 1000.0 * static_cast<double>(tile) + i + 0.5;
        }
    }
    return film;
}

}  // namespace

TEST_CASE("version 2 of the film format is read, and written only when needed") {
    const std::filesystem::path sample = source_folder() / "tests/renderer/film/version-2.shard";
    const MergedFilm merged = merge_films({&sample, 1});
    CHECK(merged.film == layered_film({true, true}));
    CHECK(merged.label.noise == NoiseTarget{0.25f, 0.125f});
    CHECK(merged.label.denoiser == Denoiser::builtin);
    CHECK(stored_layers(sample)->variance);
    const std::string bytes = read_bytes(sample);
    CHECK(renderer::encode_film(merged.film, merged.label) == bytes);
    for (std::size_t size = 0; size < 100; ++size) {
        CHECK_THROWS_AS(renderer::decode_film(bytes.substr(0, size), "x"), InputError);
    }

    constexpr std::size_t version = 8;
    CHECK(renderer::encode_film(layered_film({true, false}), {})[version] == 1);
    CHECK(renderer::encode_film(layered_film({false, true}), {})[version] == 2);
}

TEST_CASE("shards merge into the layers that all of them have") {
    const ScratchFolder folder;
    const std::vector<std::filesystem::path> parts{folder / "0", folder / "1"};
    for (int kinds = 0; kinds < 16; ++kinds) {
        const FilmLayers a{(kinds & 1) > 0, (kinds & 2) > 0}, b{(kinds & 4) > 0, (kinds & 8) > 0};
        save_film(parts[0], layered_film(a), {.shard = {0, 2}, .spp = 4});
        save_film(parts[1], layered_film(b), {.shard = {1, 2}, .spp = 4});
        CHECK(merge_films(parts).film ==
              layered_film({a.guides && b.guides, a.variance && b.variance}));
    }
}

TEST_CASE("a checkpoint is restored only into a film with its own layers") {
    const ScratchFolder folder;
    CHECK(!stored_layers(folder / "c"));
    save_film(folder / "c", layered_film({true, false}), {});
    for (const FilmLayers layers : {FilmLayers{true, true}, FilmLayers{false, false}}) {
        Film film = layered_film(layers);
        CHECK_THROWS_AS(restore_film(folder / "c", film, {}), ForeignFilm);
    }
}

}  // namespace pluck::test
