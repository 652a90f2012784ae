// pluck collide --contact: how far B must move to be free of A, at each pose.
#pragma once

#include "commands/queries/mesh_pair.hpp"

namespace pluck::cli {

void print_penetrations(MeshPairArgs args, const TreePair& trees);

}  // namespace pluck::cli
