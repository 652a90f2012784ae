// Which vertices of a glTF primitive make which triangles.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <pluck/accel/mesh.hpp>

#include "formats/gltf/asset.hpp"

namespace pluck::gltf {

/// The accessor of an attribute, or -1.
inline int accessor_named(const std::map<std::string, int>& attributes, const std::string& name) {
    const auto found = attributes.find(name);
    return found == attributes.end() ? -1 : found->second;
}

/// Without reading any data. 0 for points and lines, and for a primitive without positions.
std::size_t claimed_triangles(const tinygltf::Model& model, const tinygltf::Primitive& primitive);

struct Topology {
    /// The elements of the attributes that are in use, rising. Many primitives may share one long
    /// accessor, and each takes only its own part.
    std::vector<std::uint32_t> elements;
    /// Their corners index `elements`.
    std::vector<Triangle> triangles;
};

/// For a list, strip or fan that claims some triangles. Throws FormatError for an index that is not
/// below `vertex_count`.
std::vector<Triangle> read_triangles(Asset& asset, const tinygltf::Primitive& primitive,
                                     std::size_t vertex_count);

Topology topology_of(std::vector<Triangle> triangles, std::size_t vertex_count);

}  // namespace pluck::gltf
