#include "commands/render/args.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <pluck/error.hpp>
#include <pluck/internal/scene_loading.hpp>

#include "framework/shared_options.hpp"

namespace pluck::cli {
namespace {

PixelRect parse_crop(std::string_view text) {
    const auto parts = split(text, ',');
    if (parts.size() != 4) throw InputError(fmt::format("expected X,Y,W,H, not '{}'", text));
    const auto part = [&](int i) {
        return static_cast<int>(parse_count(parts[i], max_image_side));
    };
    return {part(0), part(1), part(2), part(3)};
}

Shard parse_shard(std::string_view text) {
    const auto parts = split(text, '/');
    if (parts.size() != 2) {
        throw InputError(fmt::format("expected I/N, such as 0/4, not '{}'", text));
    }
    const Shard shard{static_cast<int>(parse_count(parts[0], Shard::max_count)),
                      static_cast<int>(parse_count(parts[1], Shard::max_count))};
    if (shard.index >= shard.count) {
        throw InputError(fmt::format("I counts from 0 and must be below N, not {}", text));
    }
    return shard;
}

double parse_duration(std::string_view text) {
    const std::size_t unit_start = std::min(text.find_first_not_of("0123456789.e+-"), text.size());
    for (const auto& [unit, unit_seconds] :
         Choices<int>{{"", 1}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}}) {
        if (unit_start == 0 || text.substr(unit_start) != unit) continue;
        const double count = parse_number(text.substr(0, unit_start));
        if (count <= 0) throw InputError(fmt::format("must be more than 0, not {}", text));
        return count * unit_seconds;
    }
    throw InputError(fmt::format("expected a time such as 90s, 10m or 1.5h, not '{}'", text));
}

void add_output_options(Command& command, RenderArgs& args) {
    RenderOptions& options = args.options;
    command.group("Output");
    command
        .option("-o,--output", "FILE", args.pictures.color,
                "The picture: .png, .jpg, .exr, .pfm or .hdr")
        .required();
    command.custom("--size", "WxH", "In pixels (default: what suits the scene)",
                   [&options](std::string_view text) {
                       Size size;
                       parse_value(text, size);
                       options.width = size.width;
                       options.height = size.height;
                   });
    command.custom("--crop", "X,Y,W,H", "Render only this rectangle, counted from the top left",
                   [&options](std::string_view text) { options.crop = parse_crop(text); });
    command.flag("--transparent", options.transparent, "Leave the background out (PNG and EXR)");
    add_picture_options(command, args.pictures);
    command.option("--heat-map", "FILE", args.heat_map, "Also write each pixel's traversal cost");
    command
        .option("--heat-scale", "TESTS", args.heat_scale,
                "The box and triangle tests per sample at its hot end (default: more than in 99% "
                "of pixels)")
        .range(1, 1e9);
}

void add_quality_options(Command& command, RenderArgs& args) {
    RenderOptions& options = args.options;
    command.group("Quality");
    command.option("--spp", "N", options.spp, "Samples per pixel (default: what suits the scene)")
        .range(1, RenderOptions::max_spp);
    command
        .option("--noise", "E", options.noise,
                "Sample each tile until its estimated relative error is under E, such as 0.02; "
                "--spp is then a limit")
        .range(1e-6, 1e6);
    add_denoise_options(command, args.denoise,
                        "a PNG, unless --spp, --noise, --time-limit, --seed, --integrator or "
                        "--checkpoint is given");
    command.choice("--integrator", options.integrator, integrator_choices(),
                   "How light is followed (default path, unless the scene has its own)");
    command.choice("--filter", options.filter,
                   Choices<PixelFilter>{{"box", PixelFilter::box},
                                        {"tent", PixelFilter::tent},
                                        {"gaussian", PixelFilter::gaussian}},
                   "The pixel filter (default box, unless the scene has its own)");
    command
        .option("--max-bounces", "N", options.max_bounces,
                "Scatterings per path; 1 is direct light")
        .range(0, RenderOptions::bounce_limit);
    command.option("--clamp", "L", options.clamp,
                   "Limit indirect light to L a sample: fewer fireflies, a darker picture");
    command.custom("--no-guiding", "", "Do not learn from pilot paths where the light is",
                   [&args](std::string_view) { args.options.guiding = false; });
    command.option("--ao-distance", "D", options.ao_distance, "How far ambient occlusion reaches");
    command.custom("--seed", "N", "Chooses the noise (default 0)", [&args](std::string_view text) {
        parse_value(text, args.options.seed);
        args.has_seed = true;
    });
}

void add_view_options(Command& command, RenderOptions& options) {
    CameraOptions& camera = options.camera;
    command.group("Camera (default: the scene's, or one that frames it)");
    command.choice<ViewChoice>("--view", options.view,
                               {{"auto", ViewChoice::automatic},
                                {"outside", ViewChoice::outside},
                                {"inside", ViewChoice::inside}},
                               "Where to stand without --eye (default auto: the scene's camera, "
                               "else outside unless it is plainly a room or building)");
    add_camera_options(command, camera);
    command.option("--orthographic", "HEIGHT", camera.orthographic_height,
                   "Parallel rays, for a view this high in scene units");
    command.option("--aperture", "R", camera.aperture, "Radius of the lens, for depth of field");
    command.option("--focus-distance", "D", camera.focus_distance,
                   "Distance of the sharp plane (default: that of --look-at)");
}

void add_scene_options(Command& command, RenderArgs& args) {
    command
        .argument("SCENE", args.scene,
                  "A glTF, GLB, OBJ, PLY, STL, OFF, 3MF, COLLADA, FBX, Mitsuba or JSON file, or a "
                  "name from 'pluck scenes'")
        .suggest(scenes::built_in_names());
    command.group("Scene");
    add_parameter_option(command, args.parameters);
    command.choice<LightChoice>(
        "--lights", args.options.lights,
        {{"auto", LightChoice::automatic},
         {"scene", LightChoice::scene},
         {"studio", LightChoice::studio}},
        "The scene's own alone, or a studio as well (default auto: the studio for a "
        "model that is left dark, unless --eye or --env is given)");
    command.flag("--ground", args.options.ground, "Add a floor that shows only its shadow");
    add_environment_options(command, args.environment);
    add_built_in_options(command, args.built_in);
}

void add_long_render_options(Command& command, RenderArgs& args) {
    command.group("Long renders");
    command.custom("--time-limit", "TIME",
                   "Stop after so long (90, 90s, 10m, 2h); without --spp, go on until then",
                   [&args](std::string_view text) { args.time_limit = parse_duration(text); });
    command.option("--checkpoint", "FILE", args.checkpoint,
                   "Save progress in FILE, and resume from it if it exists");
    command.custom(
        "--checkpoint-interval", "TIME", "About the most time between saves (default 30s)",
        [&args](std::string_view text) { args.checkpoint_interval = parse_duration(text); });
    command.custom("--shard", "I/N",
                   "Render part I of N, counted from 0, to a file for 'pluck merge'",
                   [&args](std::string_view text) { args.shard = parse_shard(text); });
    command.flag("--guides", args.options.guides,
                 "Keep albedo, normal, depth and variance in the shard or checkpoint");
}

}  // namespace

void add_render_options(Command& command, RenderArgs& args) {
    add_output_options(command, args);
    add_quality_options(command, args);
    add_view_options(command, args.options);
    add_scene_options(command, args);
    add_long_render_options(command, args);
    add_tree_options(command, args.options.tree);
    add_json_option(command, args.json);
    add_runtime_options(command);
}

}  // namespace pluck::cli
