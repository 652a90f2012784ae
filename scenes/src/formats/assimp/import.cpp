#include "formats/assimp/import.hpp"

#include <assimp/config.h>

#include <algorithm>
#include <assimp/Importer.hpp>
#include <clocale>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "formats/assimp/cameras_and_lights.hpp"
#include "formats/common/format_error.hpp"
#include "formats/common/placement.hpp"
#include "scene/part_list.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

/// For this thread alone. Assimp reads some numbers by the locale.
class PlainLocale {
public:
    PlainLocale() = default;
    ~PlainLocale() { ::freelocale(::uselocale(outer_)); }
    PlainLocale(const PlainLocale&) = delete;
    PlainLocale& operator=(const PlainLocale&) = delete;

private:
    locale_t outer_ = ::uselocale(::newlocale(LC_ALL_MASK, "C", nullptr));
};

Transform to_transform(const aiMatrix4x4& m) {
    return {{m.a1, m.b1, m.c1}, {m.a2, m.b2, m.c2}, {m.a3, m.b3, m.c3}, {m.a4, m.b4, m.c4}};
}

/// After some errors, the FBX importer returns nodes that count children they do not have.
bool is_whole(const aiNode* node) {
    if (!node || (node->mNumChildren > 0 && !node->mChildren)) return false;
    return std::ranges::all_of(std::span(node->mChildren, node->mNumChildren), is_whole);
}

class NodePlacer {
public:
    NodePlacer(const PartReader& read_part, const NodeNamer& name_of, const Source& source,
               LoadContext& context, Scene& scene)
        : read_part_(read_part),
          name_of_(name_of),
          source_(source),
          context_(context),
          scene_(scene) {}

    void visit(const aiNode& node, const Transform& to_world) {
        if (!is_within_limits(to_world)) {
            throw FormatError(fmt::format("the transform of {} is not finite, or is beyond {:g}",
                                          text::excerpt(node.mName.C_Str()), Mesh::max_coordinate));
        }
        // A camera or light has the name of its node.
        if (!context_.geometry_only) frames.emplace(node.mName.C_Str(), to_world);
        const std::size_t instance = scene_.instances.size();
        if (node.mNumMeshes > 0) place({node.mMeshes, node.mMeshes + node.mNumMeshes}, to_world);
        if (scene_.instances.size() > instance)
            add_instance_to_part(scene_, instance, add_part(scene_, name_of_(node)));
        for (const aiNode* child : std::span(node.mChildren, node.mNumChildren)) {
            visit(*child, to_world * to_transform(child->mTransformation));
        }
    }

    NodeFrames frames;

private:
    void place(const std::vector<unsigned>& meshes, const Transform& to_world) {
        const int dimensions = dimensions_left(to_world);
        if (dimensions == 3) {
            const auto [shape, is_new] = shapes_.try_emplace(meshes);
            if (is_new) shape->second = add_shape(read_part_(meshes));
            if (shape->second) scene_.instances.push_back({*shape->second, to_world});
        } else if (dimensions == 2) {
            RawPart flat = read_part_(meshes);
            for (Vec3d& position : flat.mesh.positions) position = to_world.point(position);
            flat.mesh.normals = {};
            if (const auto shape = add_shape(std::move(flat))) scene_.instances.push_back({*shape});
        }
    }

    std::optional<std::uint32_t> add_shape(RawPart part) {
        if (part.mesh.triangles.empty()) return std::nullopt;
        stored_triangles_ += part.mesh.triangles.size();
        if (stored_triangles_ > Mesh::max_triangles) throw FormatError(too_many_triangles);
        Shape& shape =
            scene_.shapes.emplace_back(to_shape(std::move(part.mesh), source_, context_));
        set_materials(shape, std::move(part.materials));
        return static_cast<std::uint32_t>(scene_.shapes.size() - 1);
    }

    const PartReader& read_part_;
    const NodeNamer& name_of_;
    const Source& source_;
    LoadContext& context_;
    Scene& scene_;
    std::map<std::vector<unsigned>, std::optional<std::uint32_t>> shapes_;
    std::size_t stored_triangles_ = 0;
};

}  // namespace

std::shared_ptr<const aiScene> import_with_assimp(std::string_view bytes, const char* extension) {
    const auto importer = std::make_shared<Assimp::Importer>();
    importer->SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
    importer->SetPropertyBool(AI_CONFIG_IMPORT_FBX_READ_ANIMATIONS, false);
    importer->SetPropertyBool(AI_CONFIG_IMPORT_FBX_READ_WEIGHTS, false);
    const PlainLocale locale;
    const aiScene* scene = importer->ReadFileFromMemory(bytes.data(), bytes.size(), 0, extension);
    if (scene && is_whole(scene->mRootNode)) return {importer, scene};
    if (scene) throw FormatError("Assimp cannot read its nodes");
    const std::string_view cause = importer->GetErrorString();
    throw FormatError(fmt::format("Assimp cannot read it: {}",
                                  cause.substr(0, std::min<std::size_t>(cause.find('\n'), 200))));
}

void place_nodes(const aiScene& imported, double metres, const PartReader& read_part,
                 const NodeNamer& name_of, const Source& source, LoadContext& context,
                 Scene& scene) {
    if (!(metres > 0 && metres < Mesh::max_coordinate)) {
        throw FormatError(fmt::format("its unit cannot be {} metres", metres));
    }
    context.note_unit(source.name, metres);
    scene.rounded_to_floats = true;
    // The root's own transform is Assimp's idea of units and axes, which differs by version.
    NodePlacer placer(read_part, name_of, source, context, scene);
    placer.visit(*imported.mRootNode, {{metres, 0, 0}, {0, metres, 0}, {0, 0, metres}, {}});
    if (!scene.instances.empty()) add_camera_and_lights(imported, placer.frames, scene);
}

}  // namespace pluck::scenes
