// pluck render: from a scene to picture files, or to a shard.
#include <fmt/format.h>

#include <algorithm>

#include <pluck/error.hpp>
#include <pluck/internal/cost_map.hpp>
#include <pluck/internal/image_names.hpp>
#include <pluck/output/image_file.hpp>
#include <pluck/renderer/denoise.hpp>

#include "commands/commands.hpp"
#include "commands/render/args.hpp"
#include "commands/render/checkpoint.hpp"
#include "commands/render/choices.hpp"
#include "commands/render/film_plan.hpp"
#include "commands/render/progress_bar.hpp"
#include "commands/render/summary.hpp"
#include "framework/console.hpp"
#include "framework/interrupt.hpp"
#include "framework/shared_options.hpp"
#include "mpi/worker.hpp"

namespace pluck::cli {
namespace {

std::shared_ptr<const Scene> load_for_render(const RenderArgs& args) {
    auto scene = std::make_shared<Scene>(open_scene(args.scene, args.built_in, args.parameters));
    apply_environment(args.environment, *scene);
    return scene;
}

RenderOptions options_for_render(const RenderArgs& args, FilmLayers layers) {
    RenderOptions options = args.options;
    options.guides = layers.guides;
    options.variance = layers.variance;
    return options;
}

/// Options that would do nothing without another are mistakes, some of them costly.
void check_dependent_options(const RenderArgs& args) {
    if (args.checkpoint_interval && args.checkpoint.empty()) {
        throw InputError("--checkpoint-interval needs --checkpoint FILE");
    }
    if (args.heat_scale && args.heat_map.empty()) {
        throw InputError("--heat-scale needs --heat-map FILE");
    }
    check_tree_options(args.options.tree);
}

std::vector<std::filesystem::path> outputs_of(const RenderArgs& args) {
    std::vector<std::filesystem::path> outputs = args.pictures.files();
    outputs.insert(outputs.end(), {args.heat_map, args.checkpoint});
    return outputs;
}

/// Everything that can be refused before the scene is read.
void check_render_args(const RenderArgs& args) {
    check_dependent_options(args);
    check_destinations(outputs_of(args), {args.scene, args.built_in.mesh, args.environment.file});
    if (!args.heat_map.empty()) image_format(args.heat_map);
    if (args.shard.has_value() != (args.pictures.color.extension() == ".shard")) {
        throw InputError("--shard I/N and an output that ends in .shard go together");
    }
    if (!args.shard && denoiser_for(args) == Denoiser::oidn) resolve_denoiser(Denoiser::oidn);
    if (!args.shard) return check_picture_formats(args.pictures, args.options.transparent);

    if (args.pictures.wants_guides()) {
        throw InputError(
            "render shards with --guides, and give --albedo, --normal or --depth to merge");
    }
    if (!args.heat_map.empty()) throw InputError("--heat-map cannot be combined with --shard");
}

void write_heat_map(const RenderArgs& args, const Renderer& renderer, const Film& film) {
    constexpr int enough_samples = 4;
    RenderOptions options = renderer.options();
    const int spp = std::min(*options.spp, enough_samples);
    options.spp = spp;
    const std::vector<PixelCost> costs = renderer.with_options(options).measure();
    const double scale = args.heat_scale.value_or(cost_scale(costs) / spp);
    write_image(args.heat_map, cost_map(costs, film.width(), film.height(), scale * spp));
    note(fmt::format("{}: the hot end is {:.0f} box and triangle tests per sample",
                     args.heat_map.string(), scale));
}

/// Writes the shard or the pictures, and returns whether the run came far enough to have any. A
/// shard's file stands for a finished job, and a blank picture should not replace an older one.
bool write_results(const RenderArgs& args, const Renderer& renderer, const Film& film,
                   const FilmLabel& label, const PassResult& result, Denoising& denoising) {
    if (args.shard ? !result.finished : result.spp == 0 && result.stats.samples == 0) {
        const std::string goal = label.noise ? "" : fmt::format(" of {}", label.spp);
        report_error(fmt::format("stopped at {}{} spp; {} was not written", result.spp, goal,
                                 args.pictures.color.string()));
        return false;
    }
    if (args.shard) {
        save_film(args.pictures.color, film, label);
    } else {
        write_pictures(args.pictures, develop(film, label.denoiser, denoising), film, label.tone);
    }
    if (!args.heat_map.empty() && !result.interrupted) write_heat_map(args, renderer, film);
    return true;
}

PassResult fill_film(const RenderArgs& args, Coordinator& coordinator, const Renderer& renderer,
                     Film& film, const FilmLabel& label, Checkpoint& checkpoint,
                     double seconds_spent) {
    const std::vector<std::size_t> tiles = shard_tiles(film, label.shard);
    const double interval = args.checkpoint_interval.value_or(30);
    ProgressBar bar;
    PassPlan plan{.tiles = tiles,
                  .spp = label.spp,
                  .noise = label.noise,
                  .longest_pass = interval / 2,
                  .between_passes = [&] { checkpoint.save_if_due(interval); },
                  .progress = [&](double share, int spp) { bar.update(share, spp); },
                  .interrupt = &defer_interrupts()};
    if (args.time_limit) plan.time_limit = *args.time_limit - seconds_spent;
    return render_in_passes(film, plan,
                            [&](auto open_tiles, int spp, const RenderControl& control) {
                                return coordinator.render(renderer, film, open_tiles, spp, control);
                            });
}

ExitStatus coordinate_render(const RenderArgs& args, Coordinator& coordinator) {
    const Stopwatch watch;
    check_render_args(args);
    const FilmLayers layers = layers_for(args);
    coordinator.start_workers(layers);
    show_status("Loading " + args.scene.string());
    const auto scene = load_for_render(args);
    check_destinations(outputs_of(args), scene->files);  // model.png may be model.obj's texture
    const double load_seconds = watch.seconds();
    for (const std::string& warning : scene->warnings) warn(warning);

    show_status("Building the tree");
    const Renderer renderer(scene, options_for_render(args, layers));
    const double build_seconds = watch.seconds() - load_seconds;
    const FilmLabel label = make_label(args, *scene, renderer, coordinator.size() > 1);
    const std::string chosen = chosen_options(args, *scene, renderer, label.tone);
    if (!chosen.empty()) note("chosen: " + chosen);
    coordinator.wait_for_workers(label.fingerprint);

    Film film = renderer.make_film();
    for (const std::filesystem::path& file : args.pictures.files()) {
        if (!file.empty() && !args.shard) check_size_for_file(file, film.width(), film.height());
    }
    Checkpoint checkpoint(args.checkpoint, film, label);
    const PassResult result =
        fill_film(args, coordinator, renderer, film, label, checkpoint, watch.seconds());

    // The checkpoint first, as it can bring back the picture if writing that fails.
    const bool is_saved = checkpoint.save();
    RenderSummary summary{triangle_count(*scene),
                          checkpoint.resumed_spp(),
                          load_seconds,
                          build_seconds,
                          result,
                          chosen,
                          shown_exposure(args, label.tone)};
    if (label.noise) {
        summary.noise = summarize_noise(film, shard_tiles(film, label.shard), *label.noise);
    }
    const bool is_written = write_results(args, renderer, film, label, result, summary.denoising);
    if (is_written) report_render(args, renderer, coordinator, summary);
    if (result.interrupted) return ExitStatus::interrupted;
    return is_saved && is_written ? ExitStatus::success : ExitStatus::failure;
}

ExitStatus run_render(const RenderArgs& args) {
    Communicator communicator;
    if (communicator.rank() == 0) {
        Coordinator coordinator(communicator);
        return coordinate_render(args, coordinator);
    }
    run_worker(communicator, [&](FilmLayers layers) {
        const auto scene = load_for_render(args);
        const Renderer renderer(scene, options_for_render(args, layers));
        return WorkerSetup{renderer, fingerprint(*scene, renderer)};
    });
    return ExitStatus::success;
}

}  // namespace

Command render_command() {
    Command command("render", "Make a picture of a scene");
    command.description =
        "A mesh alone is enough: camera, light and exposure are then chosen to suit it, and "
        "printed as options. Ctrl-C writes the "
        "picture so far. Under mpirun, the ranks share the work.";
    auto& args = command.state<RenderArgs>();
    add_render_options(command, args);
    command.example("pluck render cornell -o box.png", "A built-in scene");
    command.example("pluck render model.glb -o model.png --ground --transparent",
                    "A model and its shadow, to lay over a page");
    command.example("pluck render model.glb -o model.png --env sunset.hdr --tone-map aces",
                    "A model lit by a panorama");
    command.example("pluck render room.obj -o room.exr --eye 0,1.6,4 --look-at 0,1,0 --spp 1024",
                    "A chosen view, in high dynamic range");
    command.example("pluck render room.obj -o room.exr --noise 0.05 --denoise",
                    "As many samples as each part needs, then denoised");
    command.example("pluck render room.obj -o room.png --time-limit 10m --checkpoint room.ckpt",
                    "Ten minutes' work; run it again for ten more");
    command.example("pluck render room.obj --shard 0/4 -o part-0.shard",
                    "A quarter of the work, for 'pluck merge'");
    command.run = [&args] { return run_render(args); };
    return command;
}

}  // namespace pluck::cli
