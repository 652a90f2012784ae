// pluck clash: which parts of a scene touch, or come near each other.
#include <algorithm>
#include <string>

#include <fmt/format.h>

#include <pluck/error.hpp>
#include <pluck/internal/clash_picture.hpp>
#include <pluck/output/image_file.hpp>

#include "commands/commands.hpp"
#include "commands/queries/mesh_pair.hpp"
#include "commands/queries/open_mesh.hpp"
#include "commands/queries/query_inputs.hpp"
#include "commands/queries/result_rows.hpp"
#include "framework/scene_source.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {
namespace {

struct ClashArgs {
    std::filesystem::path scene;
    ClashOptions options;
    double scale = 1;
    SceneParameters parameters;
    bool split = false, details = false, json = false;
    PictureArgs picture;
};

void print_clashes(const Scene& scene, std::span<const Clash> clashes, const ClashArgs& args) {
    constexpr std::string_view columns[] = {"part_a", "part_b", "distance", "ax", "ay",
                                            "az",     "bx",     "by",       "bz"};
    ResultRows rows({std::begin(columns), std::end(columns) - (args.details ? 0 : 6)}, args.json);
    for (std::span<const Clash> left = clashes; !left.empty();) {
        const std::span<const Clash> batch = left.first(std::min<std::size_t>(left.size(), 16384));
        rows.add_each(batch.size(), [&](RowText& text, std::size_t i) {
            const auto& [a, b, distance, point_a, point_b] = batch[i];
            text.name(scene.part_names[a]).name(scene.part_names[b]).number(distance);
            if (args.details) text.point(point_a, true).point(point_b, true);
        });
        rows.flush();
        left = left.subspan(batch.size());
    }
    rows.finish();
}

/// Without --solid, of the parts that lie within a solid. With it, of the rows that are in doubt.
void warn_of_nesting(const Scene& scene, std::vector<NestedParts> nested, const ClashArgs& args) {
    std::erase_if(nested, [&](const NestedParts& n) { return n.in_doubt != args.options.solid; });
    if (nested.empty()) return;
    const std::size_t more = nested.size() - 1;
    warn(fmt::format(
        R"({}: "{}" lies inside "{}" without touching it{}; {})", args.scene.string(),
        scene.part_names[nested[0].inner], scene.part_names[nested[0].outer],
        more > 0 ? fmt::format(", as with {} more pair{}", more, more > 1 ? "s" : "") : "",
        args.options.solid ? "but the outer surface is open, so that means little"
                           : "--solid counts that as a clash"));
}

ExitStatus run_clash(const ClashArgs& args) {
    check_picture(args.picture);
    Scene scene = open_geometry(args.scene, args.parameters);
    // They tell of what was left out, whose clashes would be missed.
    for (const std::string& warning : scene.warnings) warn(warning);
    ClashReport report;
    try {
        scenes::scale_geometry(scene, args.scale);
        if (args.split) split_parts(scene);
        report = find_clashes(scene, args.options);
    } catch (const InputError& error) {
        throw InputError(args.scene.string() + ": " + error.what());
    }
    if (part_count(scene) == 1) {
        warn(
            fmt::format("{}: has only one part, so there is no pair to test; {}'pluck collide "
                        "--self' finds where a mesh meets itself",
                        args.scene.string(),
                        args.split ? "" : "--split makes a part of each connected piece, and "));
    }
    print_clashes(scene, report.clashes, args);
    warn_of_nesting(scene, report.nested, args);
    if (const PictureArgs& picture = args.picture; !picture.file.empty()) {
        write_image(picture.file, render_clash_picture(scene, report.clashes, picture.size.width,
                                                       picture.size.height, picture.camera));
    }
    return ExitStatus::success;
}

}  // namespace

Command clash_command() {
    Command command("clash", "List the parts of a scene that touch, or lack clearance");
    command.description =
        "Prints part_a,part_b,distance for each pair of parts that touch or are closer than the "
        "clearance, by name and in the order of the file; the exit status is 0 either way. Parts "
        "are the file's objects, groups, nodes or solids, as 'pluck info' lists them.\n"
        "Distances are between surfaces. A part that lies wholly inside another brings a warning, "
        "or with --solid a row.";
    auto& args = command.state<ClashArgs>();
    command.argument("SCENE", args.scene, "A model or scene file of several parts")
        .suggest(scenes::built_in_names());
    command
        .option("--clearance", "D", args.options.clearance,
                "List parts that are closer than D too (default 0)")
        .range(0, 1e30);
    command.flag("--solid", args.options.solid, "A part wholly inside another is 0 from it");
    command.flag("--split", args.split,
                 "Make a part of each connected piece, for a file that names none");
    add_scale_option(command, args.scale);
    add_parameter_option(command, args.parameters);
    command.flag("--details", args.details,
                 "Add ax,ay,az,bx,by,bz: the points on each part that are so far apart");
    add_json_option(command, args.json);
    add_runtime_options(command);
    add_query_picture_options(
        command, args.picture,
        "Render the scene, with the parts that clash in colour and each place marked");

    command.example("pluck clash gearbox.glb --clearance 0.002 --picture clashes.png",
                    "List and show the parts that are within 2 mm of each other");
    command.example("pluck clash plate.stl --split --solid",
                    "Check the loose pieces of a file without names");
    command.run = [&args] { return run_clash(args); };
    return command;
}

}  // namespace pluck::cli
