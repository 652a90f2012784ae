// The commands of the program. Each is defined in a file of its own; bench/ has the benchmarks.
#pragma once

#include "framework/command.hpp"

namespace pluck::cli {

/// The root of the tree of commands.
Command program();

// Pictures
Command render_command();
Command merge_command();
Command diff_command();

// Scenes and rays
Command info_command();
Command scenes_command();
Command raycast_command();

// Proximity
Command closest_command();
Command distance_command();
Command collide_command();
Command clash_command();

// About the program
Command completion_command();
Command manual_command();

}  // namespace pluck::cli
