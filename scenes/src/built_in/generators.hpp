// Each function fills an empty builder with a built-in scene.
#pragma once

#include "built_in/scene_builder.hpp"

namespace pluck::scenes {

void generate_cornell(SceneBuilder& builder);
void generate_color_box(SceneBuilder& builder);
void generate_mirrors(SceneBuilder& builder);
void generate_spheres(SceneBuilder& builder);
void generate_maple(SceneBuilder& builder);
void generate_statue(SceneBuilder& builder);

enum class PlantView { overview, top, front, north, inside };
void generate_plant(SceneBuilder& builder, PlantView view);

}  // namespace pluck::scenes
