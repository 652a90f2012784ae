// Small ZIP archives and textures, made up for a test.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/assimp/zip.hpp"
#include "scenes/formats/common/loading.hpp"

namespace pluck::test {

/// An image of one texel, whose red is 97.
inline const std::string one_texel = "P6 1 1 255\nabc";

inline std::string zipped(const std::vector<std::pair<const char*, std::string_view>>& entries) {
    return scenes::zip_of(entries);
}

inline void check_near(Vec3d found, Vec3d expected) {
    CHECK_MESSAGE(length(found - expected) <= 1e-6 * length(expected), found.x, " ", found.y, " ",
                  found.z);
}

}  // namespace pluck::test
