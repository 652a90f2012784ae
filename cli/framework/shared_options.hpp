// Options that mean the same in every command that has them.
#pragma once

#include <pluck/accel/proximity.hpp>
#include <pluck/accel/ray_tree.hpp>
#include <pluck/renderer/options.hpp>

#include "framework/command.hpp"

namespace pluck::cli {

Choices<Builder> builder_choices();
Choices<Traversal> traversal_choices();
Choices<TriangleTest> triangle_test_choices();
Choices<Integrator> integrator_choices();

/// --builder, --traversal and the round-robin options.
void add_tree_options(Command& command, RayTreeOptions& options);

/// Warns if the round-robin options were changed for another builder.
void check_tree_options(const RayTreeOptions& options);

/// --leaf-size, --epsilon and --keep-empty-nodes.
void add_round_robin_options(Command& command, RoundRobinOptions& options);

/// --eye, --look-at, --up and --fov, in the group that is current.
void add_camera_options(Command& command, CameraOptions& camera);

/// --threads, --isa and --quiet, which take effect by themselves before the command runs.
void add_runtime_options(Command& command);

void add_quiet_option(Command& command);
void add_json_option(Command& command, bool& json);

}  // namespace pluck::cli
