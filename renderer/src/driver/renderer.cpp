#include <pluck/renderer/renderer.hpp>

#include <fmt/format.h>

#include <numeric>

#include <pluck/error.hpp>
#include <pluck/internal/passes.hpp>
#include <pluck/renderer/denoise.hpp>

#include "auto_setup/metering.hpp"
#include "auto_setup/setup.hpp"
#include "auto_setup/visibility.hpp"
#include "driver/part_ids.hpp"
#include "driver/pass.hpp"
#include "driver/resolve_options.hpp"
#include "driver/tiles.hpp"
#include "integrators/pilot.hpp"
#include "world/check_scene.hpp"

namespace pluck {

using namespace renderer;

namespace {

std::vector<std::size_t> all_tiles(const Film& film) {
    std::vector<std::size_t> tiles(film.tile_count());
    std::iota(tiles.begin(), tiles.end(), 0);
    return tiles;
}

}  // namespace

struct Renderer::State {
    State(std::shared_ptr<const World> built, const RenderOptions& resolved)
        : world(std::move(built)), options(resolved), setup(choose_setup(*world, options)) {
        // Short enough for a closed room not to be black.
        const float reach = VisibilitySampler(*world).size() / 10;
        if (!options.ao_distance) options.ao_distance = reach > 0 ? reach : 1;
        if (options.integrator != Integrator::path) return;
        tune_sun_sampling(context(), setup.lighting);
        tune_sky_sampling(context(), setup.lighting);
    }

    static std::shared_ptr<const State> prepare(std::shared_ptr<const Scene> scene,
                                                const RenderOptions& options) {
        if (!scene) throw InputError("the scene is null");
        check_scene(*scene);
        const RenderOptions resolved = resolve_options(*scene, options);
        auto world = std::make_shared<const World>(std::move(scene), options.tree);
        return std::make_shared<State>(std::move(world), resolved);
    }

    RenderContext context() const {
        return {*world, setup.lighting, setup.projection, options,
                setup.ground ? &*setup.ground : nullptr};
    }

    std::shared_ptr<const World> world;
    RenderOptions options;
    Setup setup;
    mutable Training training;
};

Image render(const Scene& scene, const RenderOptions& options) {
    std::optional<Denoiser> denoiser;
    if (options.denoiser) denoiser = resolve_denoiser(*options.denoiser);
    // Borrowed, as the renderer does not outlive this call.
    const Renderer prepared(std::shared_ptr<const Scene>(std::shared_ptr<void>(), &scene), options);
    Film film = prepared.make_film();
    const int spp = *prepared.options().spp;
    if (options.noise) {
        render_in_passes(film,
                         {.tiles = all_tiles(film), .spp = spp, .noise = noise_target(prepared)},
                         [&](auto tiles, int pass_spp, const RenderControl& control) {
                             return prepared.render(film, tiles, pass_spp, control);
                         });
    } else {
        prepared.render(film, spp);
    }
    return denoiser ? denoise(film, *denoiser) : film.image();
}

Renderer::Renderer(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Renderer::Renderer(std::shared_ptr<const Scene> scene, const RenderOptions& options)
    : state_(State::prepare(std::move(scene), options)) {}

Renderer::Renderer(Scene scene, const RenderOptions& options)
    : Renderer(std::make_shared<const Scene>(std::move(scene)), options) {}

Renderer Renderer::with_options(const RenderOptions& options) const {
    RenderOptions resolved = resolve_options(state_->world->scene(), options);
    resolved.tree = state_->options.tree;
    return Renderer(std::make_shared<const State>(state_->world, resolved));
}

const RenderOptions& Renderer::options() const {
    return state_->options;
}

const Camera& Renderer::camera() const {
    return state_->setup.camera;
}

const RayTree& Renderer::tree() const {
    return state_->world->geometry().tree();
}

SetupChoices Renderer::choices() const {
    return state_->setup.choices;
}

float Renderer::metered_exposure() const {
    if (options().integrator == Integrator::ao) return 0;
    return exposure_for(measure_brightness(state_->context()));
}

double Renderer::build_seconds() const {
    return state_->world->build_seconds();
}

Film Renderer::make_film() const {
    return {options().crop->width, options().crop->height, options().transparent, options().guides,
            options().variance};
}

RenderStats Renderer::render(Film& film, int spp, const RenderControl& control) const {
    return render(film, all_tiles(film), spp, control);
}

RenderStats Renderer::render(Film& film, std::span<const std::size_t> tiles, int spp,
                             const RenderControl& control) const {
    check_spp(spp, 0);
    const RenderOptions& mine = options();
    if (film.width() != mine.crop->width || film.height() != mine.crop->height ||
        film.transparent() != mine.transparent || film.guides() != mine.guides ||
        film.variance() != mine.variance) {
        throw InputError(
            "the film differs from the renderer's in size, transparency, guides or variance");
    }
    std::vector<bool> listed(film.tile_count());
    for (const std::size_t tile : tiles) {
        if (tile >= listed.size() || listed[tile]) {
            throw InputError(fmt::format("tile {} is out of range or listed twice", tile));
        }
        listed[tile] = true;
        check_spp(film.samples(tile), 0);
    }
    return run_pass(state_->context(), state_->training, film, tiles, spp, control);
}

std::vector<Ray> Renderer::camera_rays(int sample) const {
    check_spp(sample, 0);
    const RenderContext context = state_->context();
    const auto wave = std::make_unique<Wave>(context);
    const Film film = make_film();
    std::vector<Ray> rays;
    rays.reserve(static_cast<std::size_t>(film.width()) * film.height());
    for (std::size_t tile = 0; tile < film.tile_count(); ++tile) {
        list_pixels(film.bounds(tile), *options().crop, wave->pixels());
        wave->start(sample, 1);
        const Table<Path>& paths = wave->paths(0);
        for (std::size_t row = 0; row < paths.size(); ++row) rays.push_back(to_ray(paths[row]));
    }
    return rays;
}

std::vector<std::uint32_t> Renderer::part_ids() const {
    return trace_part_ids(state_->context(), make_film());
}

std::vector<PixelCost> Renderer::measure() const {
    return measure_pass(state_->context(), state_->training, make_film());
}

}  // namespace pluck
