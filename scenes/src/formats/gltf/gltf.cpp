#include "formats/gltf/gltf.hpp"

#include <map>
#include <string>
#include <string_view>
#include <tuple>

#include <fmt/format.h>

#include "formats/common/placement.hpp"
#include "formats/gltf/cameras_and_lights.hpp"
#include "formats/gltf/nodes.hpp"
#include "formats/gltf/shapes.hpp"
#include "formats/gltf/topology.hpp"
#include "scene/part_list.hpp"
#include "text/json/document.hpp"

namespace pluck::gltf {
namespace {

constexpr std::size_t max_lights = 1'000'000;
/// Shapes beyond one for each mesh: for nodes that skin, morph or flatten theirs.
constexpr std::size_t max_posed_shapes = 1'000'000;

/// First plans the shapes and places their instances, so that a file which asks for too much is
/// refused before any vertex is read. Then reads the shapes.
class SceneReader {
public:
    explicit SceneReader(Asset& asset) : asset_(asset), model_(asset.model()) {}

    Scene read() {
        count_mesh_triangles();
        const std::vector<int> roots = root_nodes(model_);
        scene_.instances.reserve(check_hierarchy(model_, roots));
        if (!model_.skins.empty()) node_to_world_.resize(model_.nodes.size());
        traverse_nodes(model_, roots, [&](const PlacedNode& node) { visit(node); });
        if (model_.nodes.empty()) place_loose_meshes();

        Materials materials(asset_, scene_.materials);
        for (Plan& plan : plans_) {
            if (plan.skin >= 0) plan.pose.joints = joints_of(plan.skin);
            scene_.shapes.push_back(read_shape(asset_, materials, plan.mesh, plan.pose));
        }
        for (std::uint32_t i = 0; i < scene_.instances.size(); ++i)
            scenes::add_instance_to_part(scene_, i, i);
        report_points_and_lines();
        return std::move(scene_);
    }

private:
    struct Plan {
        int mesh = 0, skin = -1;
        Pose pose;
    };

    void count_mesh_triangles() {
        for (const tinygltf::Mesh& mesh : model_.meshes) {
            std::size_t& count = mesh_triangles_.emplace_back();
            for (const tinygltf::Primitive& primitive : mesh.primitives) {
                count += claimed_triangles(model_, primitive);
                has_points_or_lines_ |= primitive.mode < TINYGLTF_MODE_TRIANGLES;
            }
        }
    }

    void report_points_and_lines() const {
        if (!has_points_or_lines_) return;
        if (scene_.instances.empty())
            throw FormatError("has only points or lines, and no triangles");
        asset_.warn("its points and lines are left out");
    }

    void visit(const PlacedNode& placed) {
        const auto& [index, to_world, is_visible, name] = placed;
        const tinygltf::Node& node = model_.nodes[index];
        if (!node_to_world_.empty()) node_to_world_[index] = to_world;
        if (is_visible && node.mesh >= 0 && mesh_triangles_[node.mesh] > 0)
            place_mesh(index, to_world, part_name(name, node.mesh, "node", index));
        if (asset_.geometry_only()) return;

        if (node.camera >= 0 && !scene_.camera)
            scene_.camera = read_camera(asset_, node.camera, to_world);
        const int light =
            index_or_none(member(extension(node.extensions, "KHR_lights_punctual"), "light"));
        if (light < 0 || !is_visible) return;
        if (scene_.lights.size() == max_lights) {
            throw FormatError(fmt::format("has more than the limit of {} lights", max_lights));
        }
        if (const auto read = read_light(asset_, light, to_world)) scene_.lights.push_back(*read);
    }

    /// Failing a name of the node's or the mesh's, says which `kind` of item of the file it is.
    std::string part_name(std::string_view of_node, int mesh, const char* kind, int index) const {
        const std::string_view name = of_node.empty() ? model_.meshes[mesh].name : of_node;
        return name.empty() ? fmt::format("{}{}", kind, index) : scenes::clean_part_name(name);
    }

    bool is_skinned(const tinygltf::Node& node) const {
        const tinygltf::Primitive& first = model_.meshes[node.mesh].primitives[0];
        return node.skin >= 0 && first.attributes.contains("JOINTS_0");
    }

    void place_mesh(int index, const Transform& to_world, const std::string& name) {
        const tinygltf::Node& node = model_.nodes[index];
        const auto& weights =
            node.weights.empty() ? model_.meshes[node.mesh].weights : node.weights;
        Plan plan{node.mesh, is_skinned(node) ? node.skin : -1, {.morph_weights = weights}};
        // A skin's joints place its mesh, and the node only says whether they turn it inside out.
        // An instance that mirrors keeps its front, so the mirroring is left to that.
        Transform frame = plan.skin >= 0 ? Transform{} : to_world;
        if (plan.skin >= 0 && determinant(to_world) < 0) {
            frame.x = -frame.x;
            plan.pose.last_transform = frame;
        }
        for_each_instance(asset_, node, [&](const Transform& copy) {
            const Transform t = plan.skin >= 0 ? copy * frame : frame * copy;
            if (!scenes::is_within_limits(t)) {
                throw FormatError(
                    fmt::format("nodes[{}]: its transform is not finite, or is beyond {:g}", index,
                                Mesh::max_coordinate));
            }
            place(plan, t, name);
        });
    }

    void place(Plan plan, const Transform& transform, const std::string& name) {
        const int dimensions = scenes::dimensions_left(transform);
        if (dimensions >= 2) scene_.part_names.push_back(name);
        if (dimensions == 3) {
            const auto [shape, is_new] =
                shared_.try_emplace({plan.mesh, plan.skin, plan.pose.morph_weights.data(),
                                     plan.pose.last_transform.has_value()});
            if (is_new) shape->second = add_plan(plan);
            scene_.instances.push_back({shape->second, transform});
        } else if (dimensions == 2) {
            plan.pose.last_transform = transform * plan.pose.last_transform.value_or(Transform{});
            scene_.instances.push_back({add_plan(plan), {}});
        }
    }

    std::uint32_t add_plan(const Plan& plan) {
        planned_triangles_ += mesh_triangles_[plan.mesh];
        if (planned_triangles_ > Mesh::max_triangles) {
            throw FormatError(
                fmt::format("has more than the limit of {} triangles", Mesh::max_triangles));
        }
        if (plans_.size() == model_.meshes.size() + max_posed_shapes) {
            throw FormatError(
                fmt::format("has more than the limit of {} skinned, morphed or flattened meshes",
                            max_posed_shapes));
        }
        plans_.push_back(plan);
        return static_cast<std::uint32_t>(plans_.size() - 1);
    }

    /// A file without nodes is a library of meshes.
    void place_loose_meshes() {
        for (std::size_t i = 0; i < model_.meshes.size(); ++i) {
            if (mesh_triangles_[i] == 0) continue;
            const int mesh = static_cast<int>(i);
            place({.mesh = mesh, .pose = {.morph_weights = model_.meshes[i].weights}}, {},
                  part_name({}, mesh, "mesh", mesh));
        }
    }

    std::span<const Transform> joints_of(int index) {
        const auto [entry, is_new] = skins_.try_emplace(index);
        if (!is_new) return entry->second;
        const tinygltf::Skin& skin = model_.skins[index];
        const auto unbind =
            open_attribute(asset_, skin.inverseBindMatrices, 16, 16, skin.joints.size());
        for (std::size_t i = 0; i < skin.joints.size(); ++i) {
            const auto entry_at = [&](int c) { return unbind->component(i, c); };
            entry->second.push_back(node_to_world_[skin.joints[i]] *
                                    (unbind ? from_columns(entry_at) : Transform{}));
        }
        return entry->second;
    }

    Asset& asset_;
    const tinygltf::Model& model_;
    Scene scene_;

    std::vector<std::size_t> mesh_triangles_;
    bool has_points_or_lines_ = false;
    std::vector<Plan> plans_;
    std::size_t planned_triangles_ = 0;
    /// The shape of each mesh, skin, list of weights and handedness.
    std::map<std::tuple<int, int, const double*, bool>, std::uint32_t> shared_;

    std::vector<Transform> node_to_world_;
    std::map<int, std::vector<Transform>> skins_;
};

}  // namespace
}  // namespace pluck::gltf

namespace pluck::scenes {

Scene read_gltf(const Source& source, LoadContext& context) {
    const gltf::Chunks chunks = gltf::chunks_of(source);
    return json::Document(chunks.json, source.name).read([&](const json::Value& root) {
        gltf::Asset asset(root, chunks.binary, source, context);
        return gltf::SceneReader(asset).read();
    });
}

}  // namespace pluck::scenes
