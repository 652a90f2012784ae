// The node hierarchy of a glTF file.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>
#include <vector>

#include <pluck/accel/transform.hpp>

#include "formats/gltf/asset.hpp"

namespace pluck::gltf {

/// The nodes at the top of the scene to show: the default one, else the first, else all nodes that
/// have no parent.
std::vector<int> root_nodes(const tinygltf::Model& model);

/// Throws FormatError, in time linear in the file, if any node is its own ancestor or if the roots
/// lead to more nodes or instances than a scene may have. Returns the number of instances.
std::size_t check_hierarchy(const tinygltf::Model& model, const std::vector<int>& roots);

struct PlacedNode {
    int index = -1;
    Transform to_world;
    /// False at and under a node that KHR_node_visibility hides.
    bool is_visible = true;
    /// Its own or, if it has none and is an only child, its parent's.
    std::string_view name;
};

/// Visits parents first, and in the order of the file. A node with several parents is visited under
/// each. The hierarchy must have passed its check.
void traverse_nodes(const tinygltf::Model& model, const std::vector<int>& roots,
                    const std::function<void(const PlacedNode&)>& visit);

/// Calls `visit` with the transform within the node of each copy of its mesh: one, unless it has
/// EXT_mesh_gpu_instancing.
void for_each_instance(Asset& asset, const tinygltf::Node& node,
                       const std::function<void(const Transform&)>& visit);

/// From the 16 numbers of a matrix, column by column.
template <class Entry>
Transform from_columns(Entry entry) {
    const auto column = [&](int i) {
        return Vec3d{entry(4 * i), entry(4 * i + 1), entry(4 * i + 2)};
    };
    return {column(0), column(1), column(2), column(3)};
}

}  // namespace pluck::gltf
