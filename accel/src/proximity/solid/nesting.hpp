// Which shells of a mesh bound solids, and which bound cavities in them.
#pragma once

#include <cstdint>
#include <vector>

#include "core/topology/shells.hpp"
#include "proximity/wide/layout/precise_leaves.hpp"

namespace pluck::accel {

/// False if every shell plainly bounds a solid as it faces, so that `shell_signs` would be all 1.
bool may_have_cavities(const Shells& shells);

/// For each shell, 1 or -1: the factor on it in a winding number that is 0 just outside the solid.
///
/// A sealed shell that lies wholly inside each of an odd number of others is a cavity, unless the
/// file had most of it and of those facing the same way, as it has for a bolt in a block.
std::vector<std::int8_t> shell_signs(const Mesh& mesh, const Shells& shells,
                                     const PreciseLeaves& leaves);

/// For each triangle, how it faces its shell times that shell's factor.
std::vector<std::int8_t> triangle_weights(const Shells& shells,
                                          const std::vector<std::int8_t>& factors);

}  // namespace pluck::accel
