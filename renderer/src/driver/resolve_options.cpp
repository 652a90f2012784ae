#include "driver/resolve_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <pluck/error.hpp>

namespace pluck::renderer {
namespace {

void resolve_size(const Scene& scene, RenderOptions& options) {
    constexpr double default_long_side = 768, default_aspect = 1.5;
    const SuggestedSettings& suggested = scene.settings;
    double aspect =
        scene.camera && scene.camera->aspect > 0 ? scene.camera->aspect : default_aspect;
    if (suggested.width > 0 && suggested.height > 0) {
        aspect = static_cast<double>(*suggested.width) / *suggested.height;
    }
    if (!options.width && !options.height) {
        options.width = suggested.width;
        options.height = suggested.height;
    }
    const auto pixels = [](double count) {
        return static_cast<int>(std::lround(std::clamp(count, 1.0, 1e9)));
    };
    if (!options.width) {
        options.width = pixels(options.height ? *options.height * aspect
                                              : default_long_side * std::min(aspect, 1.0));
    }
    if (!options.height) options.height = pixels(*options.width / aspect);
    check_image_size(*options.width, *options.height);
}

void resolve_crop(RenderOptions& options) {
    const int width = *options.width, height = *options.height;
    const PixelRect crop = options.crop.value_or(PixelRect{0, 0, width, height});
    if (crop.x < 0 || crop.y < 0 || crop.width < 1 || crop.height < 1 ||
        crop.width > width - crop.x || crop.height > height - crop.y) {
        throw InputError(
            fmt::format("a crop of {}x{} pixels at {},{} does not lie within the {}x{} picture",
                        crop.width, crop.height, crop.x, crop.y, width, height));
    }
    options.crop = crop;
}

}  // namespace

void check_spp(int spp, int least) {
    if (spp >= least && spp <= RenderOptions::max_spp) return;
    throw InputError(fmt::format("samples per pixel must be from {} to {}, not {}", least,
                                 RenderOptions::max_spp, spp));
}

RenderOptions resolve_options(const Scene& scene, RenderOptions options) {
    resolve_size(scene, options);
    resolve_crop(options);

    // A scene's samples and bounces were chosen for its own integrator.
    const Integrator own = scene.settings.integrator.value_or(Integrator::path);
    options.integrator = options.integrator.value_or(own);
    const SuggestedSettings suggested =
        options.integrator == own ? scene.settings : SuggestedSettings{};
    const bool whitted = options.integrator == Integrator::whitted;
    if (options.noise) options.spp = options.spp.value_or(RenderOptions::max_spp);
    options.spp = options.spp.value_or(suggested.spp.value_or(whitted ? 8 : 64));
    options.max_bounces =
        options.max_bounces.value_or(suggested.max_bounces.value_or(whitted ? 8 : 64));
    options.filter = options.filter.value_or(scene.settings.filter.value_or(PixelFilter::box));
    options.guides |= options.denoiser.has_value();
    options.variance |= options.denoiser || options.noise;

    check_spp(*options.spp, 1);
    if (options.noise && !(*options.noise > 0 && std::isfinite(*options.noise))) {
        throw InputError("the noise to stop at must be positive and finite");
    }
    if (*options.max_bounces < 0 || *options.max_bounces > RenderOptions::bounce_limit) {
        throw InputError(fmt::format("the most bounces must be from 0 to {}, not {}",
                                     RenderOptions::bounce_limit, *options.max_bounces));
    }
    if (options.clamp && !(*options.clamp > 0)) throw InputError("the clamp must be positive");
    if (options.ao_distance && !(*options.ao_distance > 0)) {
        throw InputError("the ambient occlusion distance must be positive");
    }
    return options;
}

}  // namespace pluck::renderer
