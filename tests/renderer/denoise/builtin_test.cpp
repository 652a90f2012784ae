#include <algorithm>
#include <cmath>
#include <functional>

#include <pluck/renderer/denoise.hpp>

#include "denoise/builtin.hpp"
#include "film/variance.hpp"
#include "renderer/denoise/noisy_scene.hpp"
#include "support/isas.hpp"
#include "support/random.hpp"

namespace pluck::test {
namespace {

/// A flat white wall whose grey samples are `value(x, y, sample)`.
Film painted_film(int width, int height, int spp,
                  const std::function<double(int, int, int)>& value) {
    Film film(width, height, false, true, true);
    for (std::size_t tile = 0; tile < film.tile_count(); ++tile) {
        const PixelRect rect = film.bounds(tile);
        film.set_samples(tile, spp);
        for (int i = 0; i < rect.width * rect.height * spp; ++i) {
            const int pixel = i / spp, sample = i % spp;
            const double v =
                value(rect.x + pixel % rect.width, rect.y + pixel / rect.width, sample);
            const double half = renderer::is_in_first_half(sample) ? 3 * v : 0;
            double* sum = &film.sums(tile)[pixel * film.channels()];
            for (const double term : {v, v, v, 1., 1., 1., 1., 0., 0., 1., 5., 3 * v * v, half}) {
                *sum++ += term;
            }
        }
    }
    return film;
}

}  // namespace

TEST_CASE("denoising lowers the error at any count of samples, and keeps the light") {
    for (const auto& [spp, least_gain] : {std::pair{1, 2.0}, {2, 2.0}, {5, 2.0}, {32, 1.3}}) {
        CAPTURE(spp);
        const Film film = rendered_film(lamplit_floor(), with_layers(lamplit_side, spp));
        const Image denoised = denoise(film);
        CHECK(lamplit_error(film.image()) / lamplit_error(denoised) > least_gain);
        CHECK(mean(denoised) == about(mean(film.image()), spp > 1 ? 0.01 : 0.04));
    }
}

TEST_CASE("a film without variance or guides is denoised too") {
    RenderOptions options = with_layers(lamplit_side, 4);
    options.variance = false;
    for (const bool guides : {true, false}) {
        options.guides = guides;
        const Film film = rendered_film(lamplit_floor(), options);
        CHECK(lamplit_error(denoise(film)) < lamplit_error(film.image()));
    }
}

TEST_CASE("the library denoises on request alone") {
    RenderOptions options = with_layers(20, 4);
    const Film film = rendered_film(lamplit_floor(), options);
    options.guides = options.variance = false;
    CHECK(render(lamplit_floor(), options) == film.image());
    options.denoiser = Denoiser::builtin;
    CHECK(render(lamplit_floor(), options) == denoise(film));
    CHECK(denoise(film) != film.image());
}

TEST_CASE("denoised bits depend on no thread, instruction set or unit of radiance") {
    const Film film = rendered_film(mixed_scene(), with_layers(37, 4));
    const Image expected = denoise(film);
    for_each_isa([&] { CHECK(denoise(film) == expected); });
    {
        const ThreadLimit one(1);
        CHECK(denoise(film) == expected);
    }
    for (const double scale : {0x1p-80, 0x1p80}) {
        Film scaled = film;
        for (std::size_t tile = 0; tile < film.tile_count(); ++tile) {
            const std::span<double> sums = scaled.sums(tile);
            for (std::size_t i = 0; i < sums.size(); i += film.channels()) {
                for (const int channel : {0, 1, 2, 11, 11, 12}) sums[i + channel] *= scale;
            }
        }
        Image image = denoise(scaled);
        for (float& value : image.values()) value = static_cast<float>(value / scale);
        CHECK(image == expected);
    }
}

TEST_CASE("a denoised pixel depends on nothing beyond the denoiser's reach") {
    RenderOptions options = with_layers(150, 3);
    options.height = 9;
    options.camera.fov = 3;
    const Film film = rendered_film(mixed_scene(), options);
    const Image whole = denoise(film);
    CHECK(renderer::denoising::denoise_builtin(film, 64) == whole);

    constexpr int left = 21, reach = renderer::denoising::denoiser_reach;
    options.crop = PixelRect{left, 0, 90, 9};
    const Image crop = denoise(rendered_film(mixed_scene(), options));
    for (int x = reach; x < crop.width() - reach; ++x)
        CHECK(crop.rgb(x, 4) == whole.rgb(left + x, 4));
}

TEST_CASE("fireflies are spread out, and a steady spark is not") {
    Random random(1);
    const auto wall = [&](int x, int y, int sample) {
        if (x == 30 && y == 9) return 50.0;
        const bool is_firefly = x % 9 == 4 && y % 9 == 4 && sample == 3;
        return random.uniform(0.8, 1.2) + (is_firefly ? 24 : 0);
    };
    const Film film = painted_film(45, 36, 16, wall);
    Image image = denoise(film);
    CHECK(mean(image) == about(mean(film.image()), 0.005));
    CHECK(image.at(30, 9) == about(50, 0.01));
    image.set_rgb(30, 9, white);
    CHECK(std::ranges::max(image.values()) < 1.2f);
}

TEST_CASE("a lamp that few samples hit hardly lights the pixels around it") {
    Random random(4);
    const auto wall = [&](int x, int y, int sample) {
        const bool is_lamp = x / 2 == 5 && y / 2 == 5 && sample % 7 < x + y - 19;
        return is_lamp ? 1e4 : random.uniform(0.5, 1.5);
    };
    const Image image = denoise(painted_film(22, 22, 16, wall));
    for (const int x : {4, 8, 9, 12, 13}) CHECK(image.at(x, 11) == about(1, 0.2));
    CHECK(image.at(11, 11) > 1000);
}

TEST_CASE("a picture without noise is left as it is, however fine its detail") {
    const Film film =
        painted_film(33, 5, 4, [](int x, int y, int) { return (x * y * 7 + x) % 5 * 0.3; });
    CHECK(denoise(film) == film.image());
}

TEST_CASE("denoising keeps emitters, the background and alpha") {
    Scene scene = empty_scene(0.25f, 4);
    add_shape(scene, square(), emissive(20), placed({-0.9, 0, 0}, 0.6));
    add_shape(scene, ball(), matte(0.8f), placed({0.7, 0, -0.6}, 0.7));
    RenderOptions options = with_layers(40, 16);
    for (const bool transparent : {false, true}) {
        options.transparent = transparent;
        const Film film = rendered_film(scene, options);
        const Image noisy = film.image(), depth = film.image(Layer::depth), image = denoise(film);
        CHECK(image != noisy);
        for (int i = 0; i < 40 * 40; ++i) {
            const int x = i % 40, y = i / 40;
            REQUIRE(image.alpha(x, y) == noisy.alpha(x, y));
            if (noisy.alpha(x, y) == 0) REQUIRE(image.rgb(x, y) == Rgb{});
            if (noisy.at(x, y) == 20 || (depth.at(x, y) == 0 && !transparent)) {
                REQUIRE(image.at(x, y) == about(noisy.at(x, y), 0.005));
            }
        }
    }
}

TEST_CASE("tiles without samples, and numbers out of range, spoil no other pixel") {
    Random random(2);
    Film film = painted_film(40, 3, 4, [&](int, int, int) { return random.uniform(0.5, 1.5); });
    film.set_samples(1, 0);
    for (int channel = 0; channel < film.channels(); ++channel) {
        film.sums(0)[channel * (film.channels() + 1)] = channel % 2 == 0 ? NAN : 1e300;
    }
    const Image image = denoise(film);
    for (int x = 0; x < 32; ++x) CHECK(image.at(x, 1) == about(1, 0.3));
    CHECK(image.rgb(32, 1) == Rgb{});
    CHECK(denoise(Film(1, 1)) == Image(1, 1));
}

}  // namespace pluck::test
