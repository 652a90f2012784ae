#include "commands/render/summary.hpp"

#include <fmt/format.h>

#include <pluck/accel/runtime.hpp>

#include "framework/json.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {

void report_render(const RenderArgs& args, const Renderer& renderer, const Coordinator& coordinator,
                   const RenderSummary& summary) {
    const PixelRect crop = *renderer.options().crop;
    const auto& [stats, spp, interrupted] = summary.result;
    const double mrays_per_second = stats.rays > 0 ? stats.rays / stats.seconds / 1e6 : 0;
    const std::string part =
        args.shard ? fmt::format("shard {}/{} of ", args.shard->index, args.shard->count) : "";
    note(fmt::format(
        "{}: {}{}x{}, {} spp{}, {} triangle{}; load {:.2f} s, build {:.2f} s, render {:.2f} s, "
        "{:.1f} Mrays/s{}",
        args.pictures.color.string(), part, crop.width, crop.height, spp,
        interrupted ? " (interrupted)" : "", summary.triangles, summary.triangles == 1 ? "" : "s",
        summary.load_seconds, summary.build_seconds, stats.seconds, mrays_per_second,
        coordinator.size() > 1 ? fmt::format(" on {} ranks", coordinator.size()) : ""));
    if (!args.json) return;
    print_json({{"output", args.pictures.color.string()},
                {"width", crop.width},
                {"height", crop.height},
                {"spp", spp},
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
                {"render_seconds", stats.seconds},
                {"mrays_per_second", mrays_per_second},
                {"chosen", summary.chosen},
                {"exposure", summary.exposure}});
}

}  // namespace pluck::cli
