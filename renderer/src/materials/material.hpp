// Evaluates a material's textures into the parameters of its BSDF.
#pragma once

#include <pluck/scenes/material.hpp>

#include "wavefront/work_items.hpp"

namespace pluck::renderer {

struct BsdfParams {
    Vec3f diffuse;
    GgxParams<Scalar> ggx;  ///< As seen from the front.
};

/// `tint` multiplies the base colour.
BsdfParams bsdf_params_at(const Material& material, Uv uv, Vec3f tint);

/// The share of rays that meet the surface.
float opacity_at(const Material& material, Uv uv);

/// What can be known of a material before any hit.
struct PreparedMaterial {
    explicit PreparedMaterial(const Material& material);

    BsdfParams constant;  ///< The parameters everywhere, unless `textured`.
    bool textured, bumpy, glossy, emissive, cut_out;
};

}  // namespace pluck::renderer
