#include <algorithm>
#include <cmath>

#include <pluck/error.hpp>
#include <pluck/internal/film_file.hpp>
#include <pluck/internal/passes.hpp>

#include "film/variance.hpp"
#include "renderer/denoise/noisy_scene.hpp"
#include "support/random.hpp"

namespace pluck::test {

TEST_CASE("the halves of the samples are counted right") {
    unsigned count = 1;
    for (unsigned samples = 2; samples < 300; ++samples) {
        count += renderer::is_in_first_half(samples - 1);
        REQUIRE(renderer::first_half_size(samples) == count);
    }
    CHECK(renderer::is_in_first_half(0));
    CHECK(renderer::first_half_size(256) == 128);
}

TEST_CASE("a film with variance adds two sums, and changes no other") {
    RenderOptions options = with_layers(6, 5);
    const Film film = rendered_film(mixed_scene(), options);
    REQUIRE(film.channels() == 13);
    options.variance = false;
    const Renderer renderer(mixed_scene(), options);
    Film plain = renderer.make_film();
    double squares = 0, first_half = 0;
    constexpr std::size_t pixel = 27;
    const auto sums = plain.sums(0).subspan(pixel * 11, 11);
    for (int spp = 1; spp <= 5; ++spp) {
        const Vec3d before{sums[0], sums[1], sums[2]};
        renderer.render(plain, spp);
        const Vec3d sample = Vec3d{sums[0], sums[1], sums[2]} - before;
        squares += dot(sample, sample);
        if (spp % 2 == 1) first_half += sample.x + sample.y + sample.z;
    }
    CHECK(std::ranges::equal(sums, film.sums(0).subspan(pixel * 13, 11)));
    CHECK(film.sums(0)[pixel * 13 + 11] == about(squares, 1e-9));
    CHECK(film.sums(0)[pixel * 13 + 12] == about(first_half, 1e-9));
}

TEST_CASE("the estimated error of independent samples is their standard error") {
    Random random(3);
    for (const int spp : {16, 24, 37}) {
        Film film(32, 32, false, false, true);
        film.set_samples(0, spp);
        for (int i = 0; i < 32 * 32 * spp; ++i) {
            const double value = random.uniform(0.75, 1.25);
            double* sums = &film.sums(0)[i / spp * 6];
            for (int c = 0; c < 3; ++c) sums[c] += value;
            if (renderer::is_in_first_half(i % spp)) sums[5] += 3 * value;
        }
        CHECK(estimated_error(film, 0, 0.75f) == about(0.5 / std::sqrt(12.0 * spp) / 1.25, 0.08));
    }
}

TEST_CASE("a render to a noise target comes in just under it") {
    RenderOptions options = with_layers(lamplit_side, 4096);
    options.noise = 0.03f;
    const double error = std::sqrt(lamplit_error(render(lamplit_floor(), options)));
    CHECK(error < 0.03);
    CHECK(error > 0.03 / 2.5);
    options.noise = 0;
    CHECK_THROWS_AS(render(lamplit_floor(), options), InputError);
}

TEST_CASE("where tiles stop does not depend on shards, interruptions or earlier targets") {
    RenderOptions options = with_layers(70, 200);
    options.height = 34;
    const Renderer renderer(lamplit_floor(), options);
    const auto fill = [&](Film& film, Shard shard, float error, int spp) {
        const std::vector<std::size_t> tiles = shard_tiles(film, shard);
        return render_in_passes(film,
                                {.tiles = tiles, .spp = spp, .noise = NoiseTarget{error, 0.1f}},
                                [&](auto open, int pass_spp, const RenderControl& control) {
                                    return renderer.render(film, open, pass_spp, control);
                                });
    };
    Film whole = renderer.make_film(), pieces = whole;
    const PassResult result = fill(whole, {}, 0.03f, 200);
    CHECK(result.finished);
    const NoiseSummary summary = summarize_noise(whole, shard_tiles(whole, {}), {0.03f, 0.1f});
    CHECK(result.spp == 16);
    CHECK(summary.most_spp > 32);
    CHECK(summary.noisy_tiles == 0);

    fill(pieces, {0, 2}, 0.03f, 19);
    fill(pieces, {}, 0.05f, 200);
    fill(pieces, {1, 3}, 0.03f, 41);
    for (const int index : {1, 0}) fill(pieces, {index, 2}, 0.03f, 200);
    CHECK(pieces == whole);
}

}  // namespace pluck::test
