// Scenes of many bodies, for timing broad phases.
#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <vector>

#include <pluck/accel/body_set.hpp>

namespace pluck::bench {

struct BodyScene {
    struct Instance {
        std::size_t mesh;
        Transform pose;
    };

    std::vector<Mesh> meshes;
    /// Those that move come first.
    std::vector<Instance> bodies;
    std::size_t moving = 0;
    /// With a < b.
    std::vector<BodyPair> ignored;
    /// Of the moving bodies, frame by frame.
    std::vector<Transform> poses;

    std::size_t frames() const { return poses.size() / moving; }
    std::span<const Transform> poses_in(std::size_t begin, std::size_t end) const {
        return std::span(poses).subspan(begin * moving, (end - begin) * moving);
    }
};

/// A UR5 at seeded joint angles, on a pedestal among 200 scattered parts. `folder` has its
/// collision meshes from ROS-Industrial's ur_description; if it is empty, the links are tubes.
BodyScene arm_in_cell(const std::filesystem::path& folder, int frames);

/// Parts that all drift and tumble, so dense that many of them touch another.
BodyScene drifting_crowd(int count, int frames);

}  // namespace pluck::bench
