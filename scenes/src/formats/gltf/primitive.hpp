// The vertices and triangles of a glTF primitive, whether plain or compressed with Draco.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "formats/gltf/accessor.hpp"
#include "formats/gltf/draco.hpp"
#include "formats/gltf/topology.hpp"

namespace pluck::gltf {

/// For one that claims some triangles. Throws FormatError and json::BadValue.
class Primitive {
public:
    Primitive(Asset& asset, const tinygltf::Primitive& source);

    Topology read_topology() const;

    /// Nothing if it has none of that name. Otherwise it has an element for each vertex, of
    /// `fewest` to `most` components, and lasts as long as this object.
    std::optional<Accessor> attribute(const std::string& name, int fewest, int most) const;

    std::size_t target_count() const { return source_.targets.size(); }
    /// What a morph target adds to an attribute.
    std::optional<Accessor> displacements(std::size_t target, const std::string& name) const;

private:
    Asset& asset_;
    const tinygltf::Primitive& source_;
    const json::Value* compression_;
    std::optional<DracoMesh> draco_;
    std::size_t vertex_count_ = 0;
};

}  // namespace pluck::gltf
