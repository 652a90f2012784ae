// A small render with much noise, and the picture that it converges to.
#pragma once

#include "renderer/support/test_scenes.hpp"

namespace pluck::test {

/// A chequered floor and a ball, in the soft light of a lamp that is out of view.
inline Scene lamplit_floor(float power = 1) {
    Scene scene{.environment = Environment{white * (0.1f * power)},
                .camera = Camera{.eye = {0, -4, 2.5}, .up = {0, 0, 1}}};
    for (int i = 0; i < 16; ++i) {
        const int x = i % 4, y = i / 4;
        add_shape(scene, square(), matte((x + y) % 2 == 0 ? 0.8f : 0.3f),
                  placed({x - 1.5, y - 1.5, -0.5}, 0.5));
    }
    add_shape(scene, ball(), {.base_color = {0.8f, 0.3f, 0.2f}}, placed({0, 0, 0}, 0.5));
    add_shape(scene, square(), emissive(2 * power), placed({1, 0, 3}, 2) * upside_down);
    return scene;
}

inline Film rendered_film(const Scene& scene, const RenderOptions& options) {
    const Renderer renderer(scene, options);
    Film film = renderer.make_film();
    renderer.render(film, *options.spp);
    return film;
}

inline RenderOptions with_layers(int side, int spp) {
    RenderOptions options = tiny(side, spp);
    options.max_bounces = 2;
    options.guides = options.variance = true;
    return options;
}

inline constexpr int lamplit_side = 48;

/// The relative MSE of a picture of `lamplit_floor`.
inline double lamplit_error(const Image& image) {
    static const Image reference = [] {
        RenderOptions options = with_layers(lamplit_side, 512);
        options.seed = 1;
        return render(lamplit_floor(), options);
    }();
    return compare_images(image, reference).relative_mse;
}

}  // namespace pluck::test
