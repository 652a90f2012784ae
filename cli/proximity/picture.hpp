// A rendering of two meshes and the answer to a query about them.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <vector>

#include <pluck/accel/proximity.hpp>
#include <pluck/renderer/options.hpp>

#include "frame/values.hpp"

namespace pluck::cli {

struct PictureArgs {
    std::filesystem::path file;
    Size size{800, 600};
    CameraOptions camera;
};

/// In A's frame.
struct PictureContent {
    Mesh a;
    /// With no B, both triangles of a pair are A's.
    std::optional<Mesh> b;
    Transform pose_b;
    /// Coloured.
    std::vector<TrianglePair> pairs;
    /// Seen from the side, and drawn as a rod between two balls.
    std::optional<std::array<Vec3d, 2>> segment;
    bool draw_segment = true;
};

/// Looks from where most of the answer can be seen, and through the meshes if little of it can.
void write_picture(const PictureArgs& args, const PictureContent& content);

}  // namespace pluck::cli
