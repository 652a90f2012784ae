// Two meshes in motion, for timing collision and distance queries.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include <pluck/accel/mesh.hpp>
#include <pluck/accel/transform.hpp>

namespace pluck::scenes {

struct FramePoses {
    Transform a, b;
};

struct Scenario {
    Mesh a, b;
    std::vector<FramePoses> frames;
};

// Each motion is the same for any number of frames: frame i shows it i / frames of the way through.

/// Spinning spheres of radius 0.95 and 1 pass through each other, and are concentric half way.
/// Level 1 has 20,480 triangles each, and level 2 has 81,920.
Scenario passing_spheres(int level, int frames);

/// Two tubes that wind closely around each other along a trefoil, turning as one. Levels 1 to 3
/// have 7,200, 14,000 and 22,400 triangles in all.
Scenario intertwined_knots(int level, int frames);

/// Any two models that have triangles tumble about their middles while they drift apart.
Scenario tumbling_models(const Mesh& a, const Mesh& b, int frames);

/// Two rough sheets of 20,000 triangles, bent by 45 degrees. The upper one rises from contact.
Scenario bent_planes(int frames);

/// A pump is threaded through a tight passage among pipes, tanks and plates, and now and then
/// scrapes them. As in CAD models, many triangles are long and thin.
Scenario cluttered_assembly(int frames);

struct NamedScenario {
    std::string_view name;
    Scenario (*make)(int frames);
};

extern const std::array<NamedScenario, 8> named_scenarios;

/// The frames of a motion, which is a function from a time between 0 and 1 to poses.
template <class Motion>
std::vector<FramePoses> sample_motion(int frames, const Motion& motion) {
    std::vector<FramePoses> poses(frames);
    for (int i = 0; i < frames; ++i) poses[i] = motion(static_cast<double>(i) / frames);
    return poses;
}

}  // namespace pluck::scenes
