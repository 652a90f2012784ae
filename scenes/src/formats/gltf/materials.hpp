// glTF's materials and their extensions, as Pluck's.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include <pluck/scenes/material.hpp>

#include "formats/gltf/asset.hpp"

namespace pluck::gltf {

struct MaterialUse {
    /// An index into the scene's materials.
    std::uint32_t index = 0;
    /// The n of the TEXCOORD_n that its textures use, or -1 if it has none.
    int uv_set = -1;
};

/// Converts each material when it is first used, so that no image is decoded in vain.
class Materials {
public:
    Materials(Asset& asset, std::vector<Material>& converted)
        : asset_(asset), converted_(converted) {}

    /// -1 gives the scene's default material.
    MaterialUse use(int index);

private:
    Asset& asset_;
    std::vector<Material>& converted_;
    std::map<int, MaterialUse> uses_;
};

}  // namespace pluck::gltf
