// Assimp's meshes, joined into the parts that they were split from.
#pragma once

#include <span>

#include "formats/assimp/import.hpp"
#include "formats/assimp/materials.hpp"

namespace pluck::scenes {

/// Equal positions are joined, since Assimp gives each corner a vertex of its own. Without
/// `materials`, only the triangles are read. Throws FormatError.
RawPart join_meshes(const aiScene& imported, std::span<const unsigned> meshes,
                    ImportedMaterials* materials);

/// A whole COLLADA or FBX file.
Scene convert_scene(const aiScene& imported, double metres, ZipArchive* archive,
                    const NodeNamer& name_of, const Source& source, LoadContext& context);

}  // namespace pluck::scenes
