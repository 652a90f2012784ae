// The header of a PLY file, which declares what the body holds.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/common/scanner.hpp"

namespace pluck::scenes {

enum class PlyType { int8, uint8, int16, uint16, int32, uint32, int64, uint64, float32, float64 };

constexpr std::size_t size_of(PlyType type) {
    constexpr std::size_t sizes[] = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
    return sizes[static_cast<int>(type)];
}

/// What a property means to Pluck.
enum class PlyRole {
    x,
    y,
    z,
    nx,
    ny,
    nz,
    u,
    v,
    red,
    green,
    blue,
    alpha,
    texture_number,
    corners,
    corner_uvs,
    other
};

struct PlyProperty {
    PlyRole role;
    PlyType type;
    /// The type of the count, if it is a list.
    std::optional<PlyType> list;
};

struct PlyElement {
    /// In lower case.
    std::string name;
    std::uint64_t count = 0;
    std::vector<PlyProperty> properties;

    /// Null if there is none.
    const PlyProperty* find(PlyRole role) const;
};

struct PlyHeader {
    enum class Encoding { ascii, little_endian, big_endian };

    Encoding encoding = Encoding::ascii;
    std::vector<PlyElement> elements;
    /// From MeshLab's "comment TextureFile NAME".
    std::vector<std::string> textures;
};

/// Where the header ends, if a binary body could follow it; otherwise the size of the file.
std::size_t ply_header_size(std::string_view bytes);

/// Reads up to and including "end_header".
PlyHeader read_ply_header(Scanner& in);

}  // namespace pluck::scenes
