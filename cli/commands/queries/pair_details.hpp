// The columns that --details adds for two meshes.
#pragma once

#include <string_view>
#include <vector>

#include "commands/queries/mesh_pair.hpp"
#include "commands/queries/result_rows.hpp"

namespace pluck::cli {

/// With --details, adds the columns of `print_details`, or of `print_contact_details`.
std::vector<std::string_view> with_details(std::vector<std::string_view> columns,
                                           const MeshPairArgs& args);
std::vector<std::string_view> with_contact_details(std::vector<std::string_view> columns,
                                                   const MeshPairArgs& args);

/// The normals and the parts of two triangles, with B at `pose`.
void print_details(RowText& text, const TreePair& trees, const Transform& pose, TrianglePair pair);

/// The same after a point where they touch. Meshes that collide without a pair lie one in the
/// other.
void print_contact_details(RowText& text, const TreePair& trees, const Transform& pose,
                           bool collides, TrianglePair pair);

}  // namespace pluck::cli
