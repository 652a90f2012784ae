// Calling Assimp, and turning its nodes into instances.
#pragma once

#include <assimp/scene.h>

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <pluck/scenes/scene.hpp>

#include "formats/common/load_context.hpp"
#include "formats/common/raw_mesh.hpp"
#include "formats/common/source.hpp"

namespace pluck::scenes {

/// `extension` picks the one importer that runs. No post-processing does. Throws FormatError.
std::shared_ptr<const aiScene> import_with_assimp(std::string_view bytes, const char* extension);

inline Vec3d to_vec(const aiVector3D& v) {
    return {v.x, v.y, v.z};
}

struct RawPart {
    RawMesh mesh;
    /// Per triangle, or empty.
    std::vector<std::uint32_t> materials;
};

/// Given the meshes of one node.
using PartReader = std::function<RawPart(std::span<const unsigned>)>;

/// The name that the file gives a node with meshes, or an empty one.
using NodeNamer = std::function<std::string(const aiNode&)>;

/// Adds an instance and a part for each node that has triangles, in the order of the file, and the
/// cameras and lights. Nodes with the same meshes share a shape. `metres` is the size of the file's
/// unit.
void place_nodes(const aiScene& imported, double metres, const PartReader& read_part,
                 const NodeNamer& name_of, const Source& source, LoadContext& context,
                 Scene& scene);

}  // namespace pluck::scenes
