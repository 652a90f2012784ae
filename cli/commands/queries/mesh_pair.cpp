#include "commands/queries/mesh_pair.hpp"

#include <string>
#include <utility>

#include <pluck/error.hpp>
#include <pluck/internal/file.hpp>
#include <pluck/output/image_file.hpp>

#include "commands/queries/open_mesh.hpp"
#include "commands/queries/query_inputs.hpp"
#include "framework/console.hpp"
#include "framework/scene_source.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {
namespace {

/// If only one of the two is a Mitsuba scene, the parameters are for that one.
Mesh load_one_of_pair(const std::filesystem::path& file, const std::filesystem::path& other,
                      const SceneParameters& parameters, PartNames* parts) {
    const bool are_for_other = file.extension() != ".xml" && other.extension() == ".xml";
    return open_mesh(file, are_for_other ? SceneParameters{} : parameters, parts);
}

std::vector<double> parse_scales(std::string_view text) {
    std::vector<double> scales = parse_numbers(text);
    if (scales.size() > 2) throw InputError("expected one factor, or one for A and one for B");
    for (const double scale : scales) checked_scale(scale);
    return scales;
}

Transform typed_pose(const MeshPairArgs& args) try {
    return args.pose ? pose_from(*args.pose, args.table) : Transform{};
} catch (const InputError& error) {
    throw InputError(std::string("--pose: ") + error.what());
}

}  // namespace

void add_query_picture_options(Command& command, PictureArgs& args, std::string help) {
    command.group("Picture");
    command.option("--picture", "FILE.png", args.file, std::move(help));
    command.option("--size", "WxH", args.size, "In pixels (default 800x600)");
    add_camera_options(command, args.camera);
}

void check_picture(const PictureArgs& args) {
    if (args.file.empty()) return;
    image_format(args.file);
    check_writable(args.file);
}

void add_pose_options(Command& command, MeshPairArgs& args) {
    command.group("Placing B");
    command.custom("--pose", "X,Y,Z[,...]",
                   "Turn B by ROLL,PITCH,YAW in degrees about the fixed x, y and z, or by a unit "
                   "quaternion QX,QY,QZ,QW, then move it. Or give a 3x4 or 4x4 matrix by rows "
                   "(default: as it is in its file)",
                   [&args](std::string_view text) { args.pose = parse_numbers(text); });
    command.option("--poses", "CSV", args.poses,
                   "A table of poses, or - for standard input: an answer for each");
    add_columns_option(command, args.table,
                       "x,y,z,qw,qx,qy,qz or x,y,z,roll_deg,pitch_deg,yaw_deg; or tum, ros, kuka, "
                       "fanuc, ur, 3x4 or 4x4. For --pose too");
    command.choice("--angles", args.table.angles,
                   Choices<AngleUnit>{{"deg", AngleUnit::degrees}, {"rad", AngleUnit::radians}},
                   "The unit of angles whose names give none");
    command.option(
        "--euler", "AXES", args.table.euler,
        "The order of three angles: xyz turns about fixed axes, and ZYX or ZYZ about moving ones");
    command.custom("--scale", "S|SA,SB",
                   "Multiply the coordinates of both meshes, or of each, but not the poses: "
                   "1,0.001 turns B's mm into m",
                   [&args](std::string_view text) { args.scales = parse_scales(text); });
    add_parameter_option(command, args.parameters);
    command.flag("--smooth", args.options.smooth_motion,
                 "The poses follow a smooth motion: start each from the answer before");
    command.flag("--solid", args.options.solid, "A mesh wholly inside the other collides with it");
}

void add_output_and_tree_options(Command& command, MeshPairArgs& args) {
    command.flag("--details", args.details,
                 "Add the point of a contact, and the normals and part names of its two triangles, "
                 "or of the nearest two");
    command.flag("--counters", args.counters, "Add columns that count the tests made");
    add_json_option(command, args.json);

    add_query_picture_options(
        command, args.picture,
        "Render the meshes and the answer; of many poses, the first to collide or, for "
        "distance, the nearest");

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
    check_picture(args.picture);
    const bool describes_poses =
        !args.table.columns.empty() || args.table.angles || !args.table.euler.empty();
    if (describes_poses && !args.pose && args.poses.empty())
        throw InputError("--columns, --angles and --euler are for --pose or --poses");
    if (args.b.empty() && args.scales.size() > 1) throw InputError("one mesh takes one --scale");
    const Transform pose = typed_pose(args);

    const double scale_a = args.scales.front(), scale_b = args.scales.back();
    if (args.scales.size() == 1 && scale_a != 1 && !args.b.empty())
        note("Scaling both meshes; --scale 1,S scales only B");
    PartNames parts_a, parts_b;
    const Mesh mesh_a =
        load_one_of_pair(args.a, args.b, args.parameters, args.details ? &parts_a : nullptr);
    const ProximityTree a(mesh_a.scaled(scale_a), args.preset);
    const bool same_file = args.b.empty() || args.b == args.a;
    const ProximityTree b =
        same_file && scale_a == scale_b
            ? a
            : ProximityTree((same_file ? mesh_a
                                       : load_one_of_pair(args.b, args.a, args.parameters,
                                                          args.details ? &parts_b : nullptr))
                                .scaled(scale_b),
                            args.preset);
    if (args.options.solid) {
        constexpr std::string_view consequence = "--solid cannot tell what lies within it";
        warn_if_no_inside(a, args.a, consequence);
        if (!same_file) warn_if_no_inside(b, args.b, consequence);
    }
    if (same_file) parts_b = parts_a;
    return {a, b, pose, std::move(parts_a), std::move(parts_b)};
}

void for_each_pose_batch(
    const MeshPairArgs& args, const TreePair& trees,
    const std::function<void(std::span<const Transform> poses, std::uint64_t first)>& visit) {
    if (args.poses.empty()) return visit({&trees.pose, 1}, 0);
    PoseTable table(args.poses, args.table);
    std::vector<Transform> poses;
    for (std::uint64_t first = 0; !(poses = table.read(2048)).empty(); first += poses.size()) {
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
