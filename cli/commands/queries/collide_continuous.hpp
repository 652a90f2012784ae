// pluck collide --continuous: when B first touches A on each step from one pose to the next.
#pragma once

#include "commands/queries/mesh_pair.hpp"

namespace pluck::cli {

void print_continuous_collisions(const MeshPairArgs& args, const TreePair& trees, double tolerance);

}  // namespace pluck::cli
