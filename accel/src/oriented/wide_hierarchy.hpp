// The default proximity tree: eight oriented boxes to a node.
#pragma once

#include "proximity/hierarchy.hpp"

namespace pluck::accel {

std::unique_ptr<const Hierarchy> build_wide_hierarchy(const Mesh& mesh);

}  // namespace pluck::accel
