// The BVHs of three papers: Ytterlid and Shellshear's, Larsson and Akenine-Moeller's, Terdiman's.
#pragma once

#include <span>

#include "proximity/common/proximity_bvh.hpp"

namespace pluck::accel {

std::span<const PresetEntry> binary_presets();

}  // namespace pluck::accel
