#include "commands/render/choices.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vector>

namespace pluck::cli {

float shown_exposure(const RenderArgs& args, const ToneOptions& tone) {
    return args.shard || is_tone_mapped(args.pictures.color) ? tone.exposure : 0;
}

std::string chosen_options(const RenderArgs& args, const Scene& scene, const Renderer& renderer,
                           const ToneOptions& tone) {
    std::vector<std::string> options;
    const auto add = [&](std::string_view name, const auto& value) {
        options.push_back(fmt::format("{} {}", name, value));
    };
    // The shortest digits that read back as the same doubles.
    const auto triple = [](Vec3d v) { return fmt::format("{},{},{}", v.x, v.y, v.z); };
    const CameraOptions& given = args.options.camera;
    const auto [view, lights] = renderer.choices();
    if (view != ViewChoice::automatic) {
        const Camera& camera = renderer.camera();
        add("--eye", triple(camera.eye));
        if (!given.look_at) add("--look-at", triple(camera.look_at));
        if (!given.up) add("--up", triple(camera.up));
        if (!given.fov) add("--fov", camera.fov);
        if (scene.camera && args.options.view == ViewChoice::automatic) {
            add("--view", view == ViewChoice::inside ? "inside" : "outside");
        }
    }
    if (scene.kind == SceneKind::model && args.options.lights == LightChoice::automatic &&
        !given.eye && !scene.environment && renderer.options().integrator != Integrator::ao) {
        // A model gets the default lights only indoors, where they are its studio.
        add("--lights", lights == LightChoice::scene ? "scene" : "studio");
    }
    const float exposure = shown_exposure(args, tone);
    if (!args.pictures.exposure && exposure != 0) add("--exposure", exposure);
    return fmt::format("{}", fmt::join(options, " "));
}

}  // namespace pluck::cli
