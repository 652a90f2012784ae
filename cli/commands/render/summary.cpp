#include "commands/render/summary.hpp"

#include <fmt/format.h>

#include <pluck/accel/runtime.hpp>

#include "framework/json.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {
namespace {

std::string describe_samples(const RenderSummary& summary) {
    if (!summary.noise) return fmt::format("{} spp", summary.result.spp);
    return fmt::format("{} to {} spp (mean {:.0f}), noise {:.2g}", summary.result.spp,
                       summary.noise->most_spp, summary.noise->mean_spp, summary.noise->error);
}

}  // namespace

void report_render(const RenderArgs& args, const Renderer& renderer, const Coordinator& coordinator,
                   const RenderSummary& summary) {
    const PixelRect crop = *renderer.options().crop;
    const auto& [stats, spp, interrupted, finished] = summary.result;
    const double mrays_per_second = stats.rays > 0 ? stats.rays / stats.seconds / 1e6 : 0;
    const std::string part =
        args.shard ? fmt::format("shard {}/{} of ", args.shard->index, args.shard->count) : "";
    if (const auto noisy = summary.noise ? summary.noise->noisy_tiles : 0;
        noisy > 0 && !interrupted) {
        warn(fmt::format("{} stopped {} tile{} above --noise {}",
                         finished ? "--spp" : "--time-limit", noisy, noisy == 1 ? "" : "s",
                         *args.options.noise));
    }
    note(fmt::format(
        "{}: {}{}x{}, {}{}, {} triangle{}; load {:.2f} s, build {:.2f} s, render {:.2f} s, "
        "{:.1f} Mrays/s{}{}",
        args.pictures.color.string(), part, crop.width, crop.height, describe_samples(summary),
        interrupted ? " (interrupted)" : "", summary.triangles, summary.triangles == 1 ? "" : "s",
        summary.load_seconds, summary.build_seconds, stats.seconds, mrays_per_second,
        coordinator.size() > 1 ? fmt::format(" on {} ranks", coordinator.size()) : "",
        summary.denoising.remark()));
    if (!args.json) return;
    print_json({{"output", args.pictures.color.string()},
                {"width", crop.width},
                {"height", crop.height},
                {"spp", spp},
                {"mean_spp", summary.noise ? summary.noise->mean_spp : spp},
                {"max_spp", summary.noise ? summary.noise->most_spp : spp},
                {"noise", summary.noise ? Json(summary.noise->error) : Json()},
                {"denoiser", summary.denoising.word()},
                {"denoise_seconds", summary.denoising.seconds},
                {"resumed_spp", summary.resumed_spp},
                {"interrupted", interrupted},
                {"integrator", word_for(integrator_choices(), *renderer.options().integrator)},
                {"builder", word_for(builder_choices(), args.options.tree.builder)},
                {"traversal", word_for(traversal_choices(), args.options.tree.traversal)},
                {"isa", name(active_isa())},
                {"ranks", coordinator.size()},
                {"threads", coordinator.threads()},
                {"triangles", summary.triangles},
                {"rays", stats.rays},
                {"load_seconds", summary.load_seconds},
                {"build_seconds", summary.build_seconds},
                {"setup_seconds", summary.build_seconds - renderer.build_seconds()},
                {"render_seconds", stats.seconds},
                {"mrays_per_second", mrays_per_second},
                {"chosen", summary.chosen},
                {"exposure", summary.exposure}});
}

}  // namespace pluck::cli
