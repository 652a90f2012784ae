// KHR_draco_mesh_compression, through Google's Draco.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <pluck/accel/mesh.hpp>

#include "formats/common/unpack_budget.hpp"

namespace pluck::gltf {

struct DracoMesh {
    struct Attribute {
        /// As in an accessor; 0 for a type that glTF lacks.
        int component_type = 0;
        int components = 0;
        /// One element for each vertex, without gaps.
        std::string bytes;
    };

    std::size_t vertex_count = 0;
    /// Their corners are below `vertex_count`.
    std::vector<Triangle> triangles;
    /// By Draco's unique ids.
    std::map<std::uint32_t, Attribute> attributes;
};

/// Throws FormatError.
DracoMesh decode_draco(std::string_view bytes, scenes::UnpackBudget& budget);

}  // namespace pluck::gltf
