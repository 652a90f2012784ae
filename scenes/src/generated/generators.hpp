// Each function fills an empty stage with a built-in scene.
#pragma once

#include "generated/stage.hpp"

namespace pluck::scenes {

void generate_cornell(Stage& stage);
void generate_color_box(Stage& stage);
void generate_mirrors(Stage& stage);
void generate_spheres(Stage& stage);
void generate_maple(Stage& stage);
void generate_statue(Stage& stage);

enum class WorksView { overview, top, front, north, inside };
void generate_works(Stage& stage, WorksView view);

}  // namespace pluck::scenes
