#include <doctest/doctest.h>

#include <algorithm>
#include <functional>
#include <numeric>

#include <pluck/error.hpp>
#include <pluck/internal/film_file.hpp>

#include "film/stored_film.hpp"
#include "support/program.hpp"

namespace pluck::test {
namespace {

using Paths = std::vector<std::filesystem::path>;

/// Every sum is different. The stored samples are of `numbered_film(33, 2)`.
Film numbered_film(int width, int height, int spp = 4) {
    Film film(width, height, true, false);
    double next = 0.1;
    for (std::size_t tile = 0; tile < film.tile_count(); ++tile) {
        film.set_samples(tile, spp);
        for (double& sum : film.sums(tile)) sum = next++;
    }
    return film;
}

FilmLabel label_for(Shard shard, std::string print = "seed 0\n") {
    return {std::move(print), shard, 4, {1.5f, ToneCurve::aces}};
}

std::string input_error_of(const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return {};
}

Scene textured_triangle() {
    Scene scene;
    scene.add({.mesh = Mesh({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}})});
    scene.materials[0].base_color_texture.image =
        std::make_shared<ByteImage>(ByteImage{1, 1, {9, 9, 9, 255}});
    scene.camera = Camera{};
    return scene;
}

}  // namespace

TEST_CASE("shards divide the tiles evenly, and none keeps to a column") {
    const Film film(8 * Film::tile_size, 20 * Film::tile_size);
    for (const int count : {1, 2, 3, 8, 160, 500}) {
        std::vector<std::size_t> all;
        for (int index = 0; index < count; ++index) {
            const std::vector<std::size_t> tiles = shard_tiles(film, {index, count});
            CHECK(tiles.size() - film.tile_count() / count <= 1);
            all.insert(all.end(), tiles.begin(), tiles.end());
        }
        std::ranges::sort(all);
        std::vector<std::size_t> expected(film.tile_count());
        std::iota(expected.begin(), expected.end(), 0);
        CHECK(all == expected);
    }
    CHECK(std::ranges::count(shard_tiles(film, {0, 8}), 0, [](auto tile) { return tile % 8; }) <
          10);
    CHECK_THROWS_AS(shard_tiles(film, {2, 2}), InputError);
}

TEST_CASE("version 1 of the film format is still read, and written alike") {
    const Paths samples{source_folder() / "tests/renderer/film/version-1-part-0.shard",
                        source_folder() / "tests/renderer/film/version-1-part-1.shard"};
    const auto [film, label, least_spp, sampling, finished] = merge_films(samples);
    CHECK(film == numbered_film(33, 2));
    CHECK(label.tone.exposure == 1.5f);
    CHECK(label.tone.curve == ToneCurve::aces);
    CHECK(renderer::encode_film(film, label_for({1, 2})) == read_bytes(samples[1]));
}

TEST_CASE("a checkpoint comes back exactly, or not at all") {
    const ScratchFolder folder;
    Film saved = numbered_film(40, 3);
    saved.set_samples(1, 3);
    save_film(folder / "c", saved, label_for({}));

    const Film blank(40, 3, true, false);
    Film film = blank;
    const auto refusal = [&](const FilmLabel& label) {
        return input_error_of([&] { restore_film(folder / "c", film, label); });
    };
    CHECK(contains(refusal(label_for({}, "seed 7\n")), "it has seed 0, not seed 7"));
    CHECK(contains(refusal(label_for({0, 2})), "holds shard 0/1, not 0/2"));
    CHECK(film == blank);
    CHECK(refusal(label_for({})).empty());
    CHECK(film == saved);
}

TEST_CASE("any changed bit or lost end is noticed") {
    const std::string bytes = renderer::encode_film(numbered_film(3, 2), label_for({}));
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        std::string changed = bytes;
        changed[i] = static_cast<char>(changed[i] ^ (1 << i % 8));
        CHECK_THROWS_AS(renderer::decode_film(changed, "x"), InputError);
        CHECK_THROWS_AS(renderer::decode_film(bytes.substr(0, i), "x"), InputError);
    }
}

TEST_CASE("a small file that claims a huge film allocates nothing") {
    renderer::StoredFilm part =
        renderer::decode_film(renderer::encode_film(numbered_film(3, 2), label_for({})), "x");
    part.width = part.height = 16384;
    CHECK(contains(input_error_of([&] { renderer::merge_stored({&part, 1}); }),
                   "claims more pixels"));
}

TEST_CASE("merging names every shard that is amiss") {
    const ScratchFolder folder;
    const Film film = numbered_film(200, 33);
    Paths parts;
    for (int index = 0; index < 6; ++index) {
        save_film(parts.emplace_back(folder / std::to_string(index)), film, label_for({index, 6}));
    }
    const auto refusal = [](const Paths& files) {
        return input_error_of([&] { merge_films(files); });
    };
    CHECK(merge_films(Paths(parts.rbegin(), parts.rend())).film == film);
    CHECK(refusal({parts[1], parts[5]}) == "cannot merge: shards 0,2-4 of 6 are missing");

    save_film(parts[3], numbered_film(200, 33, 2), label_for({3, 6}));
    CHECK(contains(refusal(parts), "/3 is unfinished, at 2 of 4 samples"));
    CHECK(merge_films(parts, true).least_spp == 2);

    save_film(parts[0], film, label_for({0, 6}, "seed 1\n"));
    save_film(parts[1], film, label_for({1, 7}));
    folder.write("2", read_bytes(parts[2]).substr(0, 999));
    parts.push_back(parts[4]);
    const std::string message = refusal(parts);
    CHECK(contains(message, "/0 is from another render: it has seed 1, not seed 0"));
    CHECK(contains(message, "/1 is from another render: it is one of 7 shards"));
    CHECK(contains(message, "/2 is damaged"));
    CHECK(contains(message, "shard 4 is repeated"));
    CHECK(contains(message, "shards 0-2 of 6 are missing"));
}

TEST_CASE("samples of another revision are mixed only if they are of the same picture") {
    const std::string old = "sampling 1\nscene a\ncamera b\nao-distance 1\n",
                      now = "sampling 2\nscene a\ncamera b\nshading c\nao-distance 2\n";
    const auto refusal = [](const std::string& found, const std::string& expected) {
        return input_error_of([&] { compare_fingerprints(found, expected, "x"); });
    };
    CHECK(compare_fingerprints(now, now, "x") == Sampling::same);
    CHECK(compare_fingerprints(old, now, "x") == Sampling::revised);
    CHECK(compare_fingerprints("sampling 3\nshading d\n", "sampling 2\nshading c\n", "x") ==
          Sampling::revised);
    CHECK(contains(refusal("sampling 2\nshading d\n", "sampling 2\nshading c\n"), "scene differs"));
    CHECK(contains(refusal("sampling 1\nscene a\ncamera z\n", now),
                   "its camera differs, or another release"));
    CHECK(contains(refusal(old + "integrator ao\n", now + "integrator ao\n"), "ao-distance 1"));
    // A key that one side lacks is something that only the other does.
    CHECK(contains(refusal(old, now + "filter tent\n"), "filter unset, not filter tent"));
    CHECK(contains(refusal(now + "filter tent\n", now), "filter tent, not filter unset"));

    const ScratchFolder folder;
    const Film film = numbered_film(40, 3);
    const Paths parts{folder / "0", folder / "1"};
    save_film(parts[0], film, label_for({0, 2}, old));
    save_film(parts[1], film, label_for({1, 2}, now));
    const MergedFilm merged = merge_films(parts);
    CHECK(merged.film == film);
    CHECK(merged.sampling == Sampling::revised);
}

TEST_CASE("the fingerprint follows what changes samples, and nothing else") {
    const auto print_after = [](const std::function<void(Scene&, RenderOptions&)>& change) {
        Scene scene = textured_triangle();
        RenderOptions options{.width = 8, .height = 8};
        change(scene, options);
        return fingerprint(scene, Renderer(scene, options));
    };
    const std::string plain = print_after([](Scene&, RenderOptions&) {});
    CHECK(plain == print_after([](Scene& scene, RenderOptions& options) {
              scene.materials[0].name = "renamed";
              options.spp = 999;
          }));

    const std::vector<std::function<void(Scene&, RenderOptions&)>> changes{
        [](Scene& s, RenderOptions&) { s.instances[0].transform.translation.x = 1e-9; },
        [](Scene& s, RenderOptions&) { s.shapes[0].uvs.resize(3); },
        [](Scene& s, RenderOptions&) { s.materials[0].roughness = 0.1f; },
        [](Scene& s, RenderOptions&) {
            s.materials[0].base_color_texture.image =
                std::make_shared<ByteImage>(ByteImage{1, 1, {9, 9, 8, 255}});
        },
        [](Scene& s, RenderOptions&) { s.lights.emplace_back(); },
        [](Scene& s, RenderOptions&) { s.environment.emplace(); },
        [](Scene&, RenderOptions& o) { o.camera.fov = 41; },
        [](Scene&, RenderOptions& o) { o.crop = PixelRect{1, 1, 4, 4}; },
        [](Scene&, RenderOptions& o) { o.integrator = Integrator::ao; },
        [](Scene&, RenderOptions& o) { o.max_bounces = 1; },
        [](Scene&, RenderOptions& o) { o.clamp = 3; },
        [](Scene&, RenderOptions& o) { o.seed = 1; },
        [](Scene&, RenderOptions& o) { o.transparent = true; }};
    for (const auto& change : changes) CHECK(print_after(change) != plain);
}

}  // namespace pluck::test
