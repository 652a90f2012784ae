// The vertices and faces of a PLY file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "formats/common/raw_mesh.hpp"
#include "formats/ply/ply_header.hpp"

namespace pluck::scenes {

struct PlyMesh {
    RawMesh raw;
    /// MeshLab's "texnumber" per triangle, or empty. The last triangles may lack theirs.
    std::vector<std::uint32_t> texture_numbers;
};

/// `body` is the end of the source's bytes, after so many lines. Throws InputError.
PlyMesh read_ply_body(const Source& source, const PlyHeader& header, std::string_view body,
                      std::size_t header_lines, LoadContext& context);

}  // namespace pluck::scenes
