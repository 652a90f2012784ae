// What a material is made of: other materials, and textures.
#pragma once

#include <vector>

#include <pluck/scenes/material.hpp>

namespace pluck::scenes {

inline constexpr const char* too_many_parts = "is made of more than the limit of 64 materials";
static_assert(Material::max_parts == 64);

/// As `Material::max_parts` counts them.
int count_parts(const Material& material);

/// Those that have an image, in any of its parts.
std::vector<const Texture*> textures_of(const Material& material);

}  // namespace pluck::scenes
