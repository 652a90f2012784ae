// The table of presets.
#pragma once

#include <string_view>

#include "proximity/common/proximity_bvh.hpp"

namespace pluck::accel {

/// Throws InputError, listing the names, if there is no such preset.
const PresetEntry& find_preset(std::string_view name);

}  // namespace pluck::accel
