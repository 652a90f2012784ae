// pluck info: what was read from a file.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <pluck/internal/inventory.hpp>
#include <pluck/internal/scene_loading.hpp>
#include <pluck/internal/stopwatch.hpp>

#include "commands/commands.hpp"
#include "framework/json.hpp"
#include "framework/scene_source.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {
namespace {

struct InfoArgs {
    std::filesystem::path file;
    SceneParameters parameters;
    bool json = false, no_topology = false, all_parts = false;
};

/// Enough digits for a float, and more the further the model is from zero for its size.
std::string point_text(Vec3d point, const Box3d& bounds) {
    const double size = max_component(bounds.size());
    const double remoteness = size > 0 ? max_component(abs(bounds.center())) / size : 1;
    const int digits = 7 + static_cast<int>(std::log10(std::clamp(remoteness, 1.0, 1e9)));
    return fmt::format("{1:.{0}g}, {2:.{0}g}, {3:.{0}g}", digits, point.x, point.y, point.z);
}

std::string materials_text(const std::vector<std::string>& names) {
    constexpr std::size_t most_shown = 6;
    std::vector<std::string> shown;
    for (const std::string& name : names) {
        if (!name.empty() && shown.size() < most_shown) shown.push_back(printable(name));
    }
    if (shown.empty()) return fmt::to_string(names.size());
    return fmt::format("{} ({}{})", names.size(), fmt::join(shown, ", "),
                       shown.size() < names.size() ? ", ..." : "");
}

void print_info_row(std::string_view label, std::string_view value) {
    print(fmt::format("{:<11}{}\n", label, value));
}

void print_topology(const Topology& found) {
    const char* how = found.joined_near_corners
                          ? "yes, but only after joining corners that differ by rounding noise"
                          : "yes";
    print_info_row("Closed", found.closed ? how : "no");
    print_info_row("Winding", found.consistently_wound ? "consistent" : "inconsistent");
    print_info_row("Edges", fmt::format("{} open, {} non-manifold", found.open_edges,
                                        found.non_manifold_edges));
    if (found.repeated_triangles > 0)
        print_info_row("Repeated", fmt::format("{} of the triangles", found.repeated_triangles));
    print_info_row("Connected", fmt::format("{} part{}", found.parts, found.parts == 1 ? "" : "s"));
    print_info_row("Volume", found.volume ? fmt::format("{:.7g}", *found.volume) : "none");
}

void print_parts(const Scene& scene, const scenes::Inventory& found, bool all) {
    constexpr std::size_t most_shown = 20;
    const std::size_t count = scene.part_names.size();
    const std::size_t shown = all ? count : std::min(count, most_shown);
    print_info_row("Parts", fmt::to_string(count));
    for (std::size_t i = 0; i < shown; ++i) {
        const std::uint64_t triangles = found.part_triangles[i];
        print(fmt::format("  {} ({} triangle{})\n", printable(scene.part_names[i]), triangles,
                          triangles == 1 ? "" : "s"));
    }
    if (shown < count) print(fmt::format("  and {} more, which --parts lists\n", count - shown));
}

Json parts_json(const Scene& scene, const scenes::Inventory& found) {
    Json parts = Json::array();
    for (std::size_t i = 0; i < scene.part_names.size(); ++i)
        parts.push_back({{"name", scene.part_names[i]}, {"triangles", found.part_triangles[i]}});
    return parts;
}

void add_topology(Json& json, const Topology& found) {
    json["closed"] = found.closed;
    json["joined_near_corners"] = found.joined_near_corners;
    json["consistently_wound"] = found.consistently_wound;
    json["open_edges"] = found.open_edges;
    json["non_manifold_edges"] = found.non_manifold_edges;
    json["repeated_triangles"] = found.repeated_triangles;
    json["connected_parts"] = found.parts;
    json["volume"] = found.volume ? Json(*found.volume) : Json();
}

Topology topology_with_note(const Scene& scene) {
    const scenes::SceneTopology found = scenes::scene_topology(scene);
    if (!found.instances_joined)
        note(
            "There are too many instances to join, so the edges and parts of each are counted "
            "alone");
    return found.topology;
}

void print_inventory(const Scene& scene, std::string_view format, const scenes::Inventory& found) {
    const auto row = [](std::string_view label, const auto& value) {
        print_info_row(label, fmt::to_string(value));
    };
    row("Format", format);
    row("Triangles", found.triangles);
    row("Vertices", found.vertices);
    if (scene.instances.size() > 1) {
        row("Instances",
            fmt::format("{}, of {} meshes", scene.instances.size(), scene.shapes.size()));
    }
    row("Area", fmt::format("{:.7g}", found.area));
    row("Minimum", point_text(found.bounds.lower, found.bounds));
    row("Maximum", point_text(found.bounds.upper, found.bounds));
    row("Size", point_text(found.bounds.size(), {}));
    row("Materials", materials_text(found.materials));
    row("Textures", found.textures);
    row("Lights", fmt::format("{}, and {} emitting triangles", scene.lights.size(),
                              found.emitting_triangles));
    row("Camera", scene.camera ? "yes" : "no");
}

Json inventory_json(const Scene& scene, std::string_view format, const scenes::Inventory& found,
                    double load_seconds) {
    const auto point = [](Vec3d p) { return Json::array({p.x, p.y, p.z}); };
    return Json({{"format", format},
                 {"triangles", found.triangles},
                 {"vertices", found.vertices},
                 {"area", found.area},
                 {"bounds", Json::array({point(found.bounds.lower), point(found.bounds.upper)})},
                 {"meshes", scene.shapes.size()},
                 {"instances", scene.instances.size()},
                 {"materials", found.materials.size()},
                 {"material_names", found.materials},
                 {"textures", found.textures},
                 {"lights", scene.lights.size()},
                 {"emitting_triangles", found.emitting_triangles},
                 {"has_camera", scene.camera.has_value()},
                 {"warnings", scene.warnings},
                 {"load_seconds", load_seconds}});
}

ExitStatus run_info(const InfoArgs& args) {
    const Stopwatch stopwatch;
    const scenes::LoadedScene loaded = scenes::load_with_details(
        args.file, args.no_topology ? scenes::Precision::floats : scenes::Precision::doubles,
        args.parameters);
    const Scene& scene = loaded.scene;
    const double load_seconds = stopwatch.seconds();
    for (const std::string& warning : scene.warnings) warn(warning);
    for (const std::string& line : loaded.unit_notes) note(line);
    const scenes::Inventory inventory = scenes::take_inventory(loaded);
    if (args.json) {
        Json json = inventory_json(scene, loaded.format, inventory, load_seconds);
        if (!args.no_topology) add_topology(json, topology_with_note(scene));
        json["parts"] = parts_json(scene, inventory);
        print_json(json);
    } else {
        print_inventory(scene, loaded.format, inventory);
        if (!args.no_topology) print_topology(topology_with_note(scene));
        print_parts(scene, inventory, args.all_parts);
    }
    return ExitStatus::success;
}

}  // namespace

Command info_command() {
    Command command("info", "Show what a scene or mesh file holds");
    command.description =
        "Reads the file as 'render' would, with its materials and textures, and warns of what is "
        "missing. Triangles, vertices and area count once for each instance. It also tells whether "
        "the surface is closed and consistently wound, and its volume, and lists the parts.";
    auto& args = command.state<InfoArgs>();
    command
        .argument("FILE", args.file,
                  "glTF, GLB, OBJ, PLY, STL, OFF, 3MF, COLLADA, FBX, a Mitsuba or JSON scene, a "
                  "built-in scene, or - for "
                  "standard input")
        .suggest(scenes::built_in_names());
    add_parameter_option(command, args.parameters);
    command.flag("--parts", args.all_parts,
                 "List all the parts, not only the first 20, as --json does");
    command.flag("--no-topology", args.no_topology,
                 "Leave out edges, connectedness and volume, which take longer than the reading");
    add_json_option(command, args.json);
    add_runtime_options(command);
    command.example("pluck info model.obj", "Check a model's size, materials and textures");
    command.example("gunzip -c scan.ply.gz | pluck info - --json",
                    "Count the triangles of a packed file");
    command.run = [&args] { return run_info(args); };
    return command;
}

}  // namespace pluck::cli
