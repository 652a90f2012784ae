// From a material to the numbers that the kernels shade with.
#pragma once

#include <pluck/scenes/material.hpp>

#include "wavefront/work_items.hpp"

namespace pluck::renderer {

struct Appearance {
    Vec3f diffuse;
    Finish<One> finish;  ///< As seen from the front.
};

/// `tint` multiplies the base colour.
Appearance appearance_at(const Material& material, Uv uv, Vec3f tint);

/// The share of rays that meet the surface.
float opacity_at(const Material& material, Uv uv);

/// What a material needs doing at each hit, worked out once.
struct Look {
    explicit Look(const Material& material);

    Appearance plain;  ///< The appearance everywhere, unless `textured`.
    bool textured, bumpy, glossy, glows, cut_out;
};

}  // namespace pluck::renderer
