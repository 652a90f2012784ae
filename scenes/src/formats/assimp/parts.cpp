#include "formats/assimp/parts.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "formats/common/format_error.hpp"
#include "formats/common/welder.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

/// The values of one attribute, each only once, so that corners which agree share a vertex.
struct DistinctValues {
    std::vector<Vec3d> values;
    Welder welder{values};

    /// `value_at` gives the value of one of the mesh's vertices.
    template <class ValueAt>
    std::span<const std::uint32_t> indices_of(const aiFace& face, ValueAt value_at) {
        corners.clear();
        for (const unsigned vertex : std::span(face.mIndices, face.mNumIndices)) {
            const Vec3d value = value_at(vertex);
            corners.push_back(welder.index_of(is_finite(value) ? value : Vec3d{}));
        }
        return corners;
    }

    std::vector<std::uint32_t> corners;
};

class MeshJoiner {
public:
    void add(const aiMesh& mesh, const ImportedMaterials::Use* material) {
        check(mesh);
        for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
            if (face.mNumIndices < 3) continue;
            if (const char* error = part_.mesh.face_limit_error(face.mNumIndices)) {
                throw FormatError(error);
            }
            const std::size_t first = part_.mesh.triangles.size();
            part_.mesh.add_face(
                positions_.indices_of(face, [&](unsigned i) { return to_vec(mesh.mVertices[i]); }));
            if (material) add_attributes(mesh, face, first, *material);
        }
        if (material) part_.materials.resize(part_.mesh.triangles.size(), material->index);
    }

    RawPart finish() && {
        RawMesh& raw = part_.mesh;
        raw.positions = std::move(positions_.values);
        for (const Vec3d& normal : normals_.values) raw.normals.values.push_back(Vec3f(normal));
        for (const Vec3d& uv : uvs_.values) raw.uvs.values.push_back({float(uv.x), float(uv.y)});
        for (const Vec3d& color : colors_.values) {
            raw.colors.values.push_back(color_from_srgb(color.x, color.y, color.z, 1));
        }
        return std::move(part_);
    }

private:
    static void check(const aiMesh& mesh) {
        const auto fail = [&](std::string_view cause) {
            throw FormatError(
                fmt::format("the mesh {} has {}", text::excerpt(mesh.mName.C_Str()), cause));
        };
        for (const aiVector3D& p : std::span(mesh.mVertices, mesh.mNumVertices)) {
            if (!is_coordinate(p.x) || !is_coordinate(p.y) || !is_coordinate(p.z)) {
                fail("a coordinate that is not finite, or is more than 1e18 in size");
            }
        }
        for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
            for (const unsigned vertex : std::span(face.mIndices, face.mNumIndices)) {
                if (vertex >= mesh.mNumVertices) fail("a face with a vertex that does not exist");
            }
        }
    }

    void add_attributes(const aiMesh& mesh, const aiFace& face, std::size_t first,
                        const ImportedMaterials::Use& material) {
        RawMesh& raw = part_.mesh;
        if (mesh.mNormals) {
            const auto normal_at = [&](unsigned i) { return to_vec(mesh.mNormals[i]); };
            raw.normals.add_face(first, normals_.indices_of(face, normal_at));
        }
        const unsigned set = mesh.HasTextureCoords(material.uv_set) ? material.uv_set : 0;
        if (const aiVector3D* uvs = mesh.mTextureCoords[set]) {
            const auto uv_at = [&](unsigned i) { return Vec3d{uvs[i].x, uvs[i].y, 0}; };
            raw.uvs.add_face(first, uvs_.indices_of(face, uv_at));
        }
        // Beside a texture, they are mostly masks for a game's shader.
        if (const aiColor4D* colors = mesh.mColors[0]; colors && !material.has_color_texture) {
            const auto color_at = [&](unsigned i) {
                return Vec3d{colors[i].r, colors[i].g, colors[i].b};
            };
            raw.colors.add_face(first, colors_.indices_of(face, color_at));
        }
    }

    RawPart part_;
    DistinctValues positions_, normals_, uvs_, colors_;
};

}  // namespace

RawPart join_meshes(const aiScene& imported, std::span<const unsigned> meshes,
                    ImportedMaterials* materials) {
    MeshJoiner joiner;
    for (const unsigned index : meshes) {
        if (index >= imported.mNumMeshes) throw FormatError("a node's mesh does not exist");
        const aiMesh& mesh = *imported.mMeshes[index];
        joiner.add(mesh, materials ? &materials->use(mesh.mMaterialIndex) : nullptr);
    }
    return std::move(joiner).finish();
}

Scene convert_scene(const aiScene& imported, double metres, ZipArchive* archive,
                    const NodeNamer& name_of, const Source& source, LoadContext& context) {
    Scene scene;
    ImportedMaterials materials(imported, archive, source, context, scene.materials);
    const auto read_part = [&](std::span<const unsigned> meshes) {
        return join_meshes(imported, meshes, context.geometry_only ? nullptr : &materials);
    };
    place_nodes(imported, metres, read_part, name_of, source, context, scene);
    constexpr unsigned unseen = aiPrimitiveType_POINT | aiPrimitiveType_LINE;
    if (std::ranges::any_of(std::span(imported.mMeshes, imported.mNumMeshes),
                            [](const aiMesh* mesh) { return mesh->mPrimitiveTypes & unseen; })) {
        if (scene.instances.empty())
            throw FormatError("has only points or lines, and no triangles");
        context.warn(source.name + ": its points and lines are left out");
    }
    return scene;
}

}  // namespace pluck::scenes
