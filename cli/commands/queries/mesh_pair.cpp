#include "commands/queries/mesh_pair.hpp"

#include <pluck/error.hpp>
#include <pluck/internal/file.hpp>
#include <pluck/internal/poses.hpp>
#include <pluck/output/image_file.hpp>
#include <pluck/scenes/load.hpp>

#include "framework/shared_options.hpp"

namespace pluck::cli {

void add_pose_options(Command& command, MeshPairArgs& args) {
    command.group("Placing B");
    command.custom("--pose", "X,Y,Z[,QX,QY,QZ,QW]",
                   "Turn B by a unit quaternion, then move it (default: as it is in its file)",
                   [&args](std::string_view text) { args.pose = pose_from(parse_numbers(text)); });
    command.option("--poses", "CSV", args.poses,
                   "A table of such poses, or - for standard input: an answer for each");
    command.flag("--smooth", args.options.smooth_motion,
                 "The poses follow a smooth motion: start each from the answer before");
    command.flag("--solid", args.options.solid, "A mesh wholly inside the other collides with it");
}

void add_output_and_tree_options(Command& command, MeshPairArgs& args) {
    command.flag("--counters", args.counters, "Add columns that count the tests made");
    add_json_option(command, args.json);

    command.group("Picture");
    command.option("--picture", "FILE.png", args.picture.file,
                   "Render the meshes and the answer; of many poses, the first to collide or, for "
                   "distance, the nearest");
    command.option("--size", "WxH", args.picture.size, "In pixels (default 800x600)");
    add_camera_options(command, args.picture.camera);

    command.group("Speed");
    Choices<std::string_view> presets;
    for (const ProximityPreset& preset : proximity_presets()) {
        presets.emplace_back(preset.name, preset.name);
    }
    command.choice("--preset", args.preset, presets,
                   "The kind of tree (default wide, the fastest)");
    command.choice("--triangle-test", args.options.triangle_test, triangle_test_choices(),
                   "How many pairs of triangles to test at once (default automatic)");
    add_runtime_options(command);
}

TreePair load_trees(const MeshPairArgs& args) {
    if (args.pose && !args.poses.empty()) throw InputError("choose either --pose or --poses");
    if (args.poses == "-" && (args.a == "-" || args.b == "-")) {
        throw InputError("standard input cannot hold both a mesh and the poses");
    }
    if (!args.picture.file.empty()) {
        image_format(args.picture.file);
        check_writable(args.picture.file);
    }
    const ProximityTree a(load_mesh(args.a), args.preset);
    if (args.b.empty() || args.b == args.a) return {a, a};
    return {a, ProximityTree(load_mesh(args.b), args.preset)};
}

void for_each_pose_batch(
    const MeshPairArgs& args,
    const std::function<void(std::span<const Transform> poses, std::uint64_t first)>& visit) {
    if (args.poses.empty()) return visit(std::array{args.pose.value_or(Transform{})}, 0);
    NumberTableReader table = open_pose_table(args.poses);
    std::vector<Transform> poses;
    for (std::uint64_t first = 0; !(poses = read_poses(table, 2048)).empty();
         first += poses.size()) {
        visit(poses, first);
    }
}

QueryPicture content_at(const MeshPairArgs& args, const TreePair& trees,
                        const std::optional<Transform>& pose) {
    if (!pose) throw InputError("there is no picture to draw, as the table has no poses");
    return query_picture_at(trees.a, trees.b, *pose, args.options);
}

void write_picture(const PictureArgs& args, const QueryPicture& content) {
    write_image(args.file,
                render_query_picture(content, args.size.width, args.size.height, args.camera));
}

std::vector<std::string_view> with_counters(std::vector<std::string_view> columns,
                                            const MeshPairArgs& args) {
    if (args.counters) {
        for (const char* name : {"volume_tests", "triangle_tests", "triangle_volume_tests"}) {
            columns.emplace_back(name);
        }
    }
    return columns;
}

}  // namespace pluck::cli
