#include "formats/mitsuba/shapes.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "formats/mitsuba/shape_table.hpp"
#include "scene/part_list.hpp"

namespace pluck::mitsuba {
namespace {

bool is_group(const Plugin& shape) {
    return shape.type == "shapegroup" || shape.type == "merge";
}

/// With 128 sides, a circle is within 0.03% of its radius. Each sphere may need a mesh of its own,
/// for its material, so a scene with thousands gets coarser ones.
int circle_segments(const Document& document, Inputs& inputs) {
    constexpr std::ptrdiff_t triangle_budget = 8'000'000;
    const auto spheres = std::ranges::count(document.plugins, "sphere", &Plugin::type);
    int segments = 128;
    while (segments > 16 && spheres * segments * segments > triangle_budget) segments /= 2;
    if (segments < 64) {
        inputs.warn(document.scene().place,
                    fmt::format("with {} spheres, each has only {} sides", spheres, segments));
    }
    return segments;
}

/// What a shape or a group is made of. As in Mitsuba, groups do not nest.
class Members {
public:
    explicit Members(ShapeTable& table) : table_(table) {}

    const std::vector<MeshInstance>& of(const Plugin& shape) {
        const auto [entry, is_new] = cache_.try_emplace(&shape);
        std::vector<MeshInstance>& members = entry->second;
        if (!is_new) return members;
        if (!is_group(shape)) {
            if (const auto placed = table_.place(shape)) members.push_back(*placed);
            return members;
        }
        for (const Plugin* member : shape.children("shape")) {
            if (is_group(*member) || member->type == "instance") {
                member->fail("cannot lie within a group: instances do not nest");
            }
            for (const MeshInstance& placed : of(*member)) members.push_back(placed);
        }
        return members;
    }

private:
    ShapeTable& table_;
    std::map<const Plugin*, std::vector<MeshInstance>> cache_;
};

const Plugin& group_of(const Plugin& instance) {
    const Plugin* group = instance.child("shape");
    if (!group || !is_group(*group)) instance.fail("needs a shapegroup, or a <ref> to one");
    return *group;
}

/// Its id, or else its group's, its file's stem or its type.
std::string part_name_of(const Plugin& shape) {
    if (!shape.id.empty()) return shape.id;
    if (shape.type == "instance") return part_name_of(group_of(shape));
    const auto file = std::ranges::find(shape.properties, "filename", &Property::name);
    const std::string* path =
        file != shape.properties.end() ? file->get_if<std::string>() : nullptr;
    return path ? std::filesystem::path(*path).stem().string() : shape.type;
}

void check_reach(const Plugin& shape, const Mesh& mesh, const Transform& transform) {
    const double reach = length(Vec3d(mesh.bounds().lower)) + length(Vec3d(mesh.bounds().upper));
    const double scale = length(transform.x) + length(transform.y) + length(transform.z);
    if (length(transform.point(mesh.origin())) + reach * scale <= largest) return;
    shape.fail("reaches beyond the limit of 1e18");
}

}  // namespace

void read_shapes(const Document& document, Inputs& inputs, MaterialTable& materials, Scene& scene) {
    ShapeTable table(inputs, materials, circle_segments(document, inputs), scene.shapes);
    Members members(table);

    // All are counted before any is made: a short file can ask for many.
    std::vector<std::pair<const Plugin*, const std::vector<MeshInstance>*>> shown;
    std::size_t count = 0;
    for (const Plugin* shape : document.scene().children("shape")) {
        if (shape->type == "shapegroup") continue;
        shown.emplace_back(shape,
                           &members.of(shape->type == "instance" ? group_of(*shape) : *shape));
        count += shown.back().second->size();
        if (count > Scene::max_instances) {
            shape->place.fail("there are more than the limit of 16 million instances");
        }
    }
    scene.instances.reserve(count);
    for (const auto& [shape, placed] : shown) {
        const bool is_instance = shape->type == "instance";
        const Transform outer = is_instance ? shape->to_world() : Transform{};
        std::uint32_t part = 0;
        if (!placed->empty()) part = scenes::add_part(scene, part_name_of(*shape));
        for (const auto& [mesh, transform] : *placed) {
            scene.instances.push_back({mesh, outer * transform});
            scenes::add_instance_to_part(scene, scene.instances.size() - 1, part);
            check_reach(*shape, scene.shapes[mesh].mesh, scene.instances.back().transform);
        }
        if (is_instance || is_group(*shape)) inputs.warn_of_unused(*shape);
    }
}

}  // namespace pluck::mitsuba
