#include "proximity/queries/presets.hpp"

#include <string>
#include <vector>

#include <pluck/error.hpp>

#include "proximity/binary/binary_presets.hpp"
#include "proximity/wide/layout/wide_proximity_bvh.hpp"

namespace pluck {
namespace accel {
namespace {

std::vector<PresetEntry> list_presets() {
    std::vector<PresetEntry> entries{
        {{"wide", "Eight oriented boxes to a node, in SIMD. The fastest"},
         build_wide_proximity_bvh}};
    for (const PresetEntry& entry : binary_presets()) entries.push_back(entry);
    return entries;
}

const std::vector<PresetEntry>& preset_table() {
    static const std::vector<PresetEntry> table = list_presets();
    return table;
}

}  // namespace

const PresetEntry& find_preset(std::string_view name) {
    for (const PresetEntry& entry : preset_table()) {
        if (entry.preset.name == name) return entry;
    }
    std::string message = "there is no preset '" + std::string(name) + "'; choose from";
    for (const PresetEntry& entry : preset_table()) (message += ' ') += entry.preset.name;
    throw InputError(message);
}

}  // namespace accel

std::span<const ProximityPreset> proximity_presets() {
    static const std::vector<ProximityPreset> presets = [] {
        std::vector<ProximityPreset> list;
        for (const auto& entry : accel::preset_table()) list.push_back(entry.preset);
        return list;
    }();
    return presets;
}

}  // namespace pluck
