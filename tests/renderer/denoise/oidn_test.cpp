// Against the real library, which bench/denoising installs where CTest's VIRTUAL_ENV points.
#include <cstdlib>
#include <filesystem>

#include <pluck/renderer/denoise.hpp>

#include "renderer/denoise/noisy_scene.hpp"

namespace pluck::test {

TEST_CASE("Open Image Denoise is found, and lowers the error" * doctest::test_suite("oidn")) {
    const char* const venv = std::getenv("VIRTUAL_ENV");
    const bool is_installed = venv && exists(std::filesystem::path(venv) / "requirements.txt");
    if (!is_installed && resolve_denoiser(Denoiser::automatic) != Denoiser::oidn) {
        MESSAGE("skipped: Open Image Denoise is not installed; run bench/denoising");
        return;
    }
    REQUIRE(resolve_denoiser(Denoiser::automatic) == Denoiser::oidn);

    RenderOptions options = with_layers(lamplit_side, 2);
    for (const bool guides : {true, false}) {
        options.guides = guides;
        const Film film = rendered_film(lamplit_floor(), options);
        const Image image = denoise(film, Denoiser::oidn);
        CHECK(lamplit_error(image) < lamplit_error(film.image()) / 2);
        CHECK(image != denoise(film, Denoiser::builtin));
    }

    options.guides = options.transparent = true;
    const Film film = rendered_film(lamplit_floor(), options);
    const Image image = denoise(film, Denoiser::oidn);
    CHECK(covered_share(image) == covered_share(film.image()));
    CHECK(mean(image) == about(mean(film.image()), 0.05));
    CHECK(image.alpha(0, 0) == 0);
    CHECK(image.rgb(0, 0) == Rgb{});
}

}  // namespace pluck::test
