// pluck info: what was read from a file.
#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <pluck/internal/stopwatch.hpp>

#include "commands.hpp"
#include "frame/json.hpp"
#include "frame/scene_source.hpp"
#include "frame/shared_options.hpp"
#include "load/readers.hpp"

namespace pluck::cli {
namespace {

struct InfoArgs {
    std::filesystem::path file;
    bool json = false;
};

/// Triangles, vertices and area count once for each instance.
struct Inventory {
    std::uint64_t triangles = 0, vertices = 0, emitting_triangles = 0;
    double area = 0;
    Box3d bounds;
    /// Of the materials in use.
    std::vector<std::string> materials;
    std::size_t textures = 0;
};

void count_materials(const Scene& scene, Inventory& inventory) {
    std::vector<std::uint64_t> copies(scene.shapes.size()), triangles(scene.materials.size());
    for (const MeshInstance& instance : scene.instances) ++copies[instance.mesh];
    for (std::size_t i = 0; i < scene.shapes.size(); ++i) {
        const Shape& shape = scene.shapes[i];
        inventory.vertices += copies[i] * shape.mesh.vertices().size();
        for (std::size_t k = 0; k < shape.mesh.triangles().size(); ++k) {
            triangles[shape.material_of(k)] += copies[i];
        }
    }
    std::set<const ByteImage*> images;
    for (std::size_t i = 0; i < scene.materials.size(); ++i) {
        if (triangles[i] == 0) continue;
        const Material& m = scene.materials[i];
        inventory.materials.push_back(m.name);
        if (m.emission != Rgb{}) inventory.emitting_triangles += triangles[i];
        for (const Texture* texture :
             {&m.base_color_texture, &m.specular_texture, &m.emission_texture, &m.metallic_texture,
              &m.roughness_texture, &m.transmission_texture, &m.opacity_texture, &m.normal_texture,
              &m.bump_texture}) {
            if (*texture) images.insert(texture->image.get());
        }
    }
    inventory.textures = images.size();
}

Inventory take_inventory(const Scene& scene, const scenes::Reading& reading) {
    Inventory inventory{.triangles = triangle_count(scene),
                        .area = surface_area(scene),
                        .bounds = world_bounds(scene)};
    count_materials(scene, inventory);
    // A lone mesh is reported as its file counts it. Among several, the repeats cannot be placed.
    if (scene.shapes.size() == 1)
        inventory.vertices -= scene.instances.size() * reading.seam_vertices;
    return inventory;
}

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

void print_inventory(const Scene& scene, std::string_view format, const Inventory& found) {
    const auto row = [](std::string_view label, const auto& value) {
        print(fmt::format("{:<11}{}\n", label, value));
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

void print_inventory_json(const Scene& scene, const scenes::Reading& reading,
                          const Inventory& found, double load_seconds) {
    const auto point = [](Vec3d p) { return Json::array({p.x, p.y, p.z}); };
    print_json({{"format", reading.format},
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
                {"warnings", reading.warnings()},
                {"load_seconds", load_seconds}});
}

ExitStatus run_info(const InfoArgs& args) {
    const Stopwatch stopwatch;
    scenes::Reading reading;
    const Scene scene = scenes::read_scene(args.file, reading);
    const double load_seconds = stopwatch.seconds();
    for (const std::string& warning : reading.warnings()) warn(warning);
    const Inventory inventory = take_inventory(scene, reading);
    if (args.json) {
        print_inventory_json(scene, reading, inventory, load_seconds);
    } else {
        print_inventory(scene, reading.format, inventory);
    }
    return ExitStatus::success;
}

}  // namespace

Command info_command() {
    Command command("info", "Show what a scene or mesh file holds");
    command.description =
        "Reads the file as 'render' would, with its materials and textures, and warns of what is "
        "missing. Triangles, vertices and area count once for each instance.";
    auto& args = command.state<InfoArgs>();
    command
        .argument("FILE", args.file,
                  "OBJ, PLY, STL, OFF, glTF, GLB, a JSON scene, a built-in scene, or - for "
                  "standard input")
        .suggest(built_in_names());
    add_json_option(command, args.json);
    add_runtime_options(command);
    command.example("pluck info model.obj", "Check a model's size, materials and textures");
    command.example("gunzip -c scan.ply.gz | pluck info - --json",
                    "Count the triangles of a packed file");
    command.run = [&args] { return run_info(args); };
    return command;
}

}  // namespace pluck::cli
