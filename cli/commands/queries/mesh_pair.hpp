// What `collide` and `distance` have in common: two meshes, the poses of the second, and options.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <pluck/accel/proximity.hpp>
#include <pluck/internal/query_picture.hpp>
#include <pluck/internal/query_tables.hpp>
#include <pluck/scenes/load.hpp>

#include "commands/queries/part_names.hpp"
#include "framework/command.hpp"

namespace pluck::cli {

struct PictureArgs {
    std::filesystem::path file;
    Size size{800, 600};
    CameraOptions camera;
};

/// The group of --picture, which `help` describes, --size and the camera's options.
void add_query_picture_options(Command& command, PictureArgs& args, std::string help);

/// Throws InputError if a picture is asked for that could not be written.
void check_picture(const PictureArgs& args);

struct MeshPairArgs {
    std::filesystem::path a, b, poses;
    /// As typed; what they mean depends on `table`.
    std::optional<std::vector<double>> pose;
    TableOptions table;
    /// For both meshes, or for each.
    std::vector<double> scales{1};
    SceneParameters parameters;
    std::string_view preset = proximity_presets().front().name;
    ProximityOptions options;
    bool counters = false, details = false, json = false;
    PictureArgs picture;
};

/// The group of --pose, --poses, the options that say how to read them, --scale, --smooth and
/// --solid.
void add_pose_options(Command& command, MeshPairArgs& args);

/// --details, --counters and --json in the group that is current, then groups for the picture and
/// the BVHs.
void add_output_and_tree_options(Command& command, MeshPairArgs& args);

struct TreePair {
    ProximityTree a, b;
    /// That of --pose.
    Transform pose;
    /// With --details.
    PartNames parts_a, parts_b;
};

/// Checks the arguments against each other, then reads the meshes. With no B, both are A.
TreePair load_trees(const MeshPairArgs& args);

/// Hands over the poses of B a batch at a time, with the index of the first.
void for_each_pose_batch(
    const MeshPairArgs& args, const TreePair& trees,
    const std::function<void(std::span<const Transform> poses, std::uint64_t first)>& visit);

/// The meshes with their contacts, or else their gap. Throws InputError if there is no pose,
/// because the table was empty.
QueryPicture content_at(const MeshPairArgs& args, const TreePair& trees,
                        const std::optional<Transform>& pose);

void write_picture(const PictureArgs& args, const QueryPicture& content);

/// Adds those of --counters.
std::vector<std::string_view> with_counters(std::vector<std::string_view> columns,
                                            const MeshPairArgs& args);

}  // namespace pluck::cli
