// The parts of a scene that a caller may have built.
#pragma once

#include <vector>

#include <pluck/scenes/scene.hpp>

namespace pluck::scenes {

/// The scene's runs or, if it has none, one for each instance. Leaves out empty ones. Throws
/// InputError for instances and runs that break the rules of scene.hpp.
std::vector<PartRun> checked_runs(const Scene& scene);

}  // namespace pluck::scenes
