// Wavefront's material libraries.
#pragma once

#include <filesystem>
#include <list>
#include <map>
#include <string>

#include <tiny_obj_loader.h>

#include <pluck/scenes/material.hpp>

#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"
#include "formats/obj/remapped_images.hpp"

namespace pluck::scenes {

inline constexpr std::size_t max_materials = 100'000;

/// The `imfchan` of a texture that names none. tinyobjloader's own default is a real channel.
inline constexpr char unnamed_channel = '?';

/// A name without the double quotes that some programs put around it.
inline std::string_view unquoted(std::string_view name) {
    const bool is_quoted = name.size() >= 2 && name.front() == '"' && name.back() == '"';
    return is_quoted ? name.substr(1, name.size() - 2) : name;
}

/// A material as its file gives it.
struct MtlEntry {
    std::string name;
    tinyobj::material_t values;
    /// The statements that it has, as tinyobjloader spells them, each with its place: "barn.mtl:4".
    /// `values` cannot tell an absent one from a zero.
    std::map<std::string, std::string, std::less<>> places;
    /// Where its textures are looked for: beside the library, then beside the model.
    std::filesystem::path folder, model_folder;

    bool has(std::string_view keyword) const { return places.contains(keyword); }
};

/// A statement that cannot be read is a warning, and is left out. A list, since an entry takes
/// kilobytes and there may be many.
std::list<MtlEntry> read_mtl(const Source& source, LoadContext& context);

/// Follows the table in docs/model-formats.md, and loads the textures.
Material to_material(const MtlEntry& entry, LoadContext& context, RemappedImages& remapped);

}  // namespace pluck::scenes
