// Checking a hierarchy that Assimp will expand by recursion.
#pragma once

#include <cstddef>
#include <vector>

#include "formats/common/unpack_budget.hpp"

namespace pluck::scenes {

inline constexpr std::size_t max_node_depth = 256;

/// Per node, its children. A node may have several parents.
using NodeGraph = std::vector<std::vector<std::size_t>>;

/// Throws FormatError if the nodes under node 0 form a cycle, lie deeper than the limit, or would
/// take more than the budget once each has been copied under each of its parents.
void check_node_graph(const NodeGraph& graph, UnpackBudget& budget);

}  // namespace pluck::scenes
