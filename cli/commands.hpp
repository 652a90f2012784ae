// The commands of the program. Each is defined in a file of its own.
#pragma once

#include "frame/command.hpp"

namespace pluck::cli {

/// The root of the tree of commands.
Command program();

// Pictures
Command render_command();
Command merge_command();
Command diff_command();

// Files and rays
Command info_command();
Command raycast_command();

// Proximity
Command closest_command();
Command distance_command();
Command collide_command();

// Benchmarks
Command scenes_command();
Command bench_command();
Command bench_traversal_command();
Command bench_collision_command();
Command bench_distance_command();
Command bench_memory_command();

// About the program
Command completion_command();
Command manual_command();

}  // namespace pluck::cli
