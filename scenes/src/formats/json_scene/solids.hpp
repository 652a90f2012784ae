// The simple meshes that a JSON scene may name. Each is about the origin, and 2 wide.
#pragma once

#include <string_view>

#include <pluck/scenes/scene.hpp>

namespace pluck::json_scene {

enum class Solid { square, cube, sphere, cylinder, torus };

/// In the order of `Solid`.
inline constexpr std::string_view solid_names[] = {"square", "cube", "sphere", "cylinder", "torus"};

/// Texture coordinates cut a surface at its seams, so they are only made if asked for.
Shape make_solid(Solid solid, bool with_uvs);

}  // namespace pluck::json_scene
