// The objects of a JSON scene.
#include <filesystem>
#include <string>
#include <string_view>

#include <fmt/format.h>

#include "formats/json_scene/asset_cache.hpp"
#include "formats/json_scene/keys.hpp"
#include "formats/json_scene/quantities.hpp"
#include "scene/material_parts.hpp"
#include "scene/part_list.hpp"

namespace pluck::json_scene {
namespace {

/// Runs of triangles that the parts of included models may add, beyond one for each instance.
constexpr std::size_t most_added_runs = 1'000'000;

/// A model, and the material that replaces its own if any does.
using Dressed = std::pair<const Model*, std::optional<std::uint32_t>>;

/// Textures need them, and so does a surface with a grain, which runs along u.
bool needs_uvs(const Material& m) {
    return !scenes::textures_of(m).empty() || m.microfacets.anisotropy.strength > 0 ||
           m.microfacets.alpha || !std::holds_alternative<MetallicRoughness>(m.bsdf) || m.back;
}

void check_transform(const json::Value& object, const Transform& t) {
    const double size = length(t.x) + length(t.y) + length(t.z) + length(t.translation);
    if (!(size < largest)) object.fail(fmt::format("its transform is beyond {:g}", largest));
    if (!std::isfinite(1 / determinant(t))) object.fail("its transform flattens it");
}

/// The name that the entry gives its mesh, or a file's stem.
std::string mesh_name(const json::Value& mesh) {
    if (!mesh.is<std::string>()) return {};
    return scenes::clean_part_name(std::filesystem::path(mesh.string()).stem().string());
}

/// First lists and counts, so that a file which asks for too much is refused before it gets it.
class ObjectReader {
public:
    ObjectReader(const json::Value& root, const SceneFile& scene_file, Scene& scene)
        : scene_(scene), assets_(root, scene_file, scene.materials) {}

    /// Recurses no deeper than the JSON is nested.
    void list(const json::Value& object, Transform to_world, std::optional<std::uint32_t> material,
              std::optional<std::size_t> owner) {
        check_keys(object, {"mesh", "material", "scale", "rotate", "translate", "matrix", "objects",
                            "name"});
        if (const json::Value* name = object.find("name")) owner = add_owner(name->string());
        to_world = to_world * read_transform(object);
        check_transform(object, to_world);
        if (const json::Value* own = object.find("material")) material = assets_.material(*own);

        if (object.find("mesh") || !object.find("objects")) {
            const bool with_uvs = material && needs_uvs(scene_.materials[*material]);
            add(object, {&assets_.model(object.at("mesh"), with_uvs), material}, to_world,
                owner ? *owner : add_owner(mesh_name(object.at("mesh"))));
        }
        for (const json::Value& child : object.items_at("objects"))
            list(child, to_world, material, owner);
    }

    void place_all() {
        scene_.instances.reserve(instances_);
        for (const auto& [dressed, to_world, owner] : placements_) {
            const auto first_instance = static_cast<std::uint32_t>(scene_.instances.size());
            std::optional<std::uint32_t>& first = first_shapes_.at(dressed);
            if (!first) first = add_shapes(*dressed.first, dressed.second);
            for (const auto& [shape, transform] : dressed.first->instances) {
                scene_.instances.push_back({*first + shape, to_world * transform});
            }
            add_parts(*dressed.first, first_instance, owners_[owner]);
        }
    }

private:
    /// An entry with a name, which has the entries within it too, or one within none such.
    struct Owner {
        std::string name;
        std::optional<std::uint32_t> part;
    };

    struct Placement {
        Dressed dressed;
        Transform to_world;
        std::size_t owner = 0;
    };

    std::size_t add_owner(std::string_view name) {
        owners_.push_back({scenes::clean_part_name(name), {}});
        return owners_.size() - 1;
    }

    /// A model of several parts keeps them, unless its copies would take too much memory for that.
    void add_parts(const Model& model, std::uint32_t first_instance, Owner& owner) {
        if (model.part_names.size() > 1 && runs_ <= instances_ + most_added_runs) {
            const auto first_part = static_cast<std::uint32_t>(scene_.part_names.size());
            for (const std::string& name : model.part_names)
                scenes::add_part(scene_, owner.name + '/' + name);
            for (const auto& [instance, begin, end, part] : model.part_runs)
                scenes::add_run(scene_, {first_instance + instance, begin, end, first_part + part});
            return;
        }
        if (!owner.part) owner.part = scenes::add_part(scene_, owner.name);
        for (std::size_t i = first_instance; i < scene_.instances.size(); ++i)
            scenes::add_instance_to_part(scene_, i, *owner.part);
    }

    void add(const json::Value& object, const Dressed& dressed, const Transform& to_world,
             std::size_t owner) {
        placements_.push_back({dressed, to_world, owner});
        runs_ += dressed.first->part_runs.size();
        instances_ += dressed.first->instances.size();
        if (instances_ > Scene::max_instances) {
            object.fail(fmt::format("this passes the limit of {} instances", Scene::max_instances));
        }
        if (!first_shapes_.try_emplace(dressed).second) return;
        for (const Shape& shape : dressed.first->shapes)
            triangles_ += shape.mesh.triangles().size();
        if (triangles_ > Mesh::max_triangles) {
            object.fail(fmt::format(
                "this passes the limit of {} triangles, where a mesh counts once for each material",
                Mesh::max_triangles));
        }
    }

    /// Returns the index of the first.
    std::uint32_t add_shapes(const Model& model, std::optional<std::uint32_t> material) {
        const auto first = static_cast<std::uint32_t>(scene_.shapes.size());
        const auto first_material = static_cast<std::uint32_t>(scene_.materials.size());
        if (!material) {
            scene_.materials.insert(scene_.materials.end(), model.materials.begin(),
                                    model.materials.end());
        }
        for (Shape shape : model.shapes) {
            if (material) {
                shape.triangle_materials = std::vector<std::uint32_t>();
                shape.colors = std::vector<Rgb>();
            }
            shape.material = material.value_or(first_material + shape.material);
            for (std::uint32_t& index : shape.triangle_materials) index += first_material;
            scene_.shapes.push_back(std::move(shape));
        }
        return first;
    }

    Scene& scene_;
    AssetCache assets_;
    std::vector<Owner> owners_;
    std::vector<Placement> placements_;
    std::map<Dressed, std::optional<std::uint32_t>> first_shapes_;
    std::size_t instances_ = 0, runs_ = 0, triangles_ = 0;
};

}  // namespace

void read_objects(const json::Value& root, const SceneFile& scene_file, Scene& scene) {
    ObjectReader reader(root, scene_file, scene);
    for (const json::Value& object : root.at("objects").list()) reader.list(object, {}, {}, {});
    reader.place_all();
}

}  // namespace pluck::json_scene
