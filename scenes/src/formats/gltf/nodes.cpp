#include "formats/gltf/nodes.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <span>
#include <utility>

#include <fmt/format.h>

#include <pluck/scenes/scene.hpp>

#include "formats/gltf/accessor.hpp"

namespace pluck::gltf {
namespace {

/// Some exporters write a quaternion of zeros for no rotation.
Transform composed(Vec3d translation, const std::array<double, 4>& q, Vec3d scale) {
    const double square = q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3];
    if (!std::isfinite(square)) throw FormatError("a node's rotation is not finite");
    const Transform turn =
        square > 0 ? rotation_from_quaternion(q[0], q[1], q[2], q[3]) : Transform{};
    return {turn.x * scale.x, turn.y * scale.y, turn.z * scale.z, translation};
}

Transform local_transform(const tinygltf::Node& node) {
    if (!node.matrix.empty()) return from_columns([&](int i) { return node.matrix[i]; });
    const auto vector_or = [](const std::vector<double>& v, Vec3d fallback) {
        return v.empty() ? fallback : Vec3d{v[0], v[1], v[2]};
    };
    std::array<double, 4> rotation{};
    std::ranges::copy(node.rotation, rotation.begin());
    return composed(vector_or(node.translation, {}), rotation, vector_or(node.scale, {1, 1, 1}));
}

bool is_hidden(const tinygltf::Node& node) {
    const tinygltf::Value& visible =
        member(extension(node.extensions, "KHR_node_visibility"), "visible");
    return visible.IsBool() && !visible.Get<bool>();
}

const tinygltf::Value& instancing_attributes(const tinygltf::Node& node) {
    return member(extension(node.extensions, "EXT_mesh_gpu_instancing"), "attributes");
}

/// Any attribute gives the count, even one that only the exporter knows.
std::size_t copy_count(const tinygltf::Model& model, const tinygltf::Node& node) {
    if (node.mesh < 0) return 0;
    const tinygltf::Value& attributes = instancing_attributes(node);
    if (!attributes.IsObject()) return 1;
    std::size_t count = 0;
    for (const auto& [name, accessor] : attributes.Get<tinygltf::Value::Object>()) {
        count = std::max(count, model.accessors[index_or_none(accessor)].count);
    }
    return count;
}

/// What lies at and under a node. Sums stop just above the limit, so they cannot overflow.
struct SubtreeSize {
    std::size_t nodes = 0, instances = 0;

    void add(const SubtreeSize& other) {
        nodes = std::min(nodes + other.nodes, Scene::max_instances + 1);
        instances = std::min(instances + other.instances, Scene::max_instances + 1);
    }
};

/// Depth first, on a stack of its own, since a chain of nodes may be of any length.
std::vector<SubtreeSize> subtree_sizes(const tinygltf::Model& model) {
    enum class Mark { unseen, open, done };
    std::vector<Mark> marks(model.nodes.size());
    std::vector<SubtreeSize> sizes(model.nodes.size());
    std::vector<int> stack(model.nodes.size());
    std::iota(stack.rbegin(), stack.rend(), 0);
    while (!stack.empty()) {
        const int index = stack.back();
        const tinygltf::Node& node = model.nodes[index];
        if (marks[index] == Mark::unseen) {
            marks[index] = Mark::open;
            for (const int child : node.children) {
                if (marks[child] == Mark::open) {
                    throw FormatError(fmt::format(
                        "nodes[{}] is its own ancestor: the nodes form a cycle", child));
                }
                stack.push_back(child);
            }
            continue;
        }
        stack.pop_back();
        if (std::exchange(marks[index], Mark::done) == Mark::done) continue;
        sizes[index].add({1, copy_count(model, node)});
        for (const int child : node.children) sizes[index].add(sizes[child]);
    }
    return sizes;
}

}  // namespace

std::vector<int> root_nodes(const tinygltf::Model& model) {
    if (!model.scenes.empty()) return model.scenes[std::max(model.defaultScene, 0)].nodes;
    std::vector<bool> has_parent(model.nodes.size());
    for (const tinygltf::Node& node : model.nodes) {
        for (const int child : node.children) has_parent[child] = true;
    }
    std::vector<int> roots;
    for (std::size_t i = 0; i < has_parent.size(); ++i) {
        if (!has_parent[i]) roots.push_back(static_cast<int>(i));
    }
    return roots;
}

std::size_t check_hierarchy(const tinygltf::Model& model, const std::vector<int>& roots) {
    const std::vector<SubtreeSize> sizes = subtree_sizes(model);
    SubtreeSize total;
    for (const int root : roots) total.add(sizes[root]);
    if (std::max(total.nodes, total.instances) > Scene::max_instances) {
        throw FormatError(fmt::format("its nodes make more than the limit of {} instances",
                                      Scene::max_instances));
    }
    return total.instances;
}

void traverse_nodes(const tinygltf::Model& model, const std::vector<int>& roots,
                    const std::function<void(const PlacedNode&)>& visit) {
    struct Level {
        std::span<const int> waiting;
        PlacedNode parent;
    };
    std::vector<Level> levels{{roots, {}}};
    while (!levels.empty()) {
        auto& [waiting, parent] = levels.back();
        if (waiting.empty()) {
            levels.pop_back();
            continue;
        }
        const int index = waiting.front();
        waiting = waiting.subspan(1);
        const tinygltf::Node& node = model.nodes[index];
        const bool takes_name = node.name.empty() && parent.index >= 0 &&
                                model.nodes[parent.index].children.size() == 1;
        const PlacedNode placed{index, parent.to_world * local_transform(node),
                                parent.is_visible && !is_hidden(node),
                                takes_name ? parent.name : std::string_view(node.name)};
        visit(placed);
        levels.push_back({node.children, placed});
    }
}

void for_each_instance(Asset& asset, const tinygltf::Node& node,
                       const std::function<void(const Transform&)>& visit) {
    const std::size_t count = copy_count(asset.model(), node);
    const auto open = [&](const char* name, int components) {
        const int index = index_or_none(member(instancing_attributes(node), name));
        return open_attribute(asset, index, components, components, count);
    };
    const auto translations = open("TRANSLATION", 3), rotations = open("ROTATION", 4),
               scales = open("SCALE", 3);
    for (std::size_t i = 0; i < count; ++i) {
        std::array<double, 4> rotation{};
        for (int c = 0; rotations && c < 4; ++c) rotation[c] = rotations->component(i, c);
        visit(composed(translations ? translations->vec3(i) : Vec3d{}, rotation,
                       scales ? scales->vec3(i) : Vec3d{1, 1, 1}));
    }
}

}  // namespace pluck::gltf
