// glTF's materials and their extensions, as Pluck's.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include <pluck/scenes/material.hpp>

#include "formats/gltf/textures.hpp"

namespace pluck::gltf {

struct MaterialUse {
    /// An index into the scene's materials.
    std::uint32_t index = 0;
    /// Which attributes of a primitive it has a use for.
    UvSets uv_sets{-1, -1};
    bool tangents = false, alphas = false;
};

/// Converts each material when it is first used, so that no image is decoded in vain.
class Materials {
public:
    /// Makes glTF's default material the only one.
    Materials(Asset& asset, std::vector<Material>& converted);

    /// -1 gives the default material.
    MaterialUse use(int index);

private:
    Asset& asset_;
    std::vector<Material>& converted_;
    std::map<int, MaterialUse> uses_;
};

}  // namespace pluck::gltf
