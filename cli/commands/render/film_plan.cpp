#include "commands/render/film_plan.hpp"

#include <pluck/output/image_file.hpp>

namespace pluck::cli {
namespace {

int target_spp(const RenderArgs& args, const Renderer& renderer) {
    const bool is_open_ended = args.time_limit && !args.options.spp && !args.shard;
    return is_open_ended ? RenderOptions::max_spp : *renderer.options().spp;
}

}  // namespace

std::optional<Denoiser> denoiser_for(const RenderArgs& args) {
    const RenderOptions& options = args.options;
    const bool sets_quality = options.spp || options.noise || options.integrator || args.has_seed ||
                              args.time_limit || args.shard || !args.checkpoint.empty();
    if (args.denoise.wanted || sets_quality ||
        image_format(args.pictures.color) != ImageFormat::png) {
        return args.denoise.choice({});
    }
    return args.denoise.choice(Denoiser::builtin);
}

FilmLayers layers_for(const RenderArgs& args) {
    const bool may_be_denoised =
        denoiser_for(args) || (args.options.guides && (args.shard || !args.checkpoint.empty()));
    FilmLayers layers =
        stored_layers(args.checkpoint).value_or(FilmLayers{may_be_denoised, may_be_denoised});
    layers.guides |= args.options.guides || args.pictures.wants_guides();
    layers.variance |= args.options.noise.has_value();
    return layers;
}

FilmLabel make_label(const RenderArgs& args, const Scene& scene, const Renderer& renderer,
                     bool has_workers) {
    const bool is_stored = args.shard || !args.checkpoint.empty();
    FilmLabel label{is_stored || has_workers ? fingerprint(scene, renderer) : "",
                    args.shard.value_or(Shard{}), target_spp(args, renderer)};
    // A stored film may be made into any kind of picture later.
    const bool meters = args.pictures.meters || scene.kind != SceneKind::native;
    if (is_stored || (meters && !args.pictures.exposure && is_tone_mapped(args.pictures.color))) {
        label.metered_exposure = renderer.metered_exposure();
    }
    label.tone = args.pictures.tone({meters ? label.metered_exposure.value_or(0) : 0});
    label.noise = noise_target(renderer);
    label.denoiser = denoiser_for(args);
    return label;
}

}  // namespace pluck::cli
