// The materials that stand for the colours and textures of faces in STL and PLY files.
#pragma once

#include <string>
#include <string_view>

#include <pluck/scenes/material.hpp>

namespace pluck::scenes {

/// They follow their file's default material, and are known by their names: release 1.0 had none,
/// so its checkpoints are compared with a scene without them.
inline constexpr std::string_view face_material_prefix = "faces of ";

/// `look` is a colour or the name of a texture.
inline Material face_material(std::string_view look, Rgb color) {
    return {std::string(face_material_prefix).append(look), color};
}

inline bool is_face_material(const Material& material) {
    return material.name.starts_with(face_material_prefix);
}

}  // namespace pluck::scenes
