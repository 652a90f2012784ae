// Reads a texture at one point, at its full size, as cut-outs and lights need. Texels are made
// linear first, and filtered after. Shading reads whole batches instead: see texture_set.hpp.
#pragma once

#include <pluck/accel/vec.hpp>

#include "textures/texels.hpp"

namespace pluck::renderer {

/// The renderer does its arithmetic on colours as vectors.
inline Vec3f to_vector(Rgb color) {
    return {color.r, color.g, color.b};
}

/// A point's coordinates in both of a shape's sets.
struct UvSets {
    Uv first, second;

    Uv operator[](const Texture& texture) const { return texture.uv_set == 0 ? first : second; }
};

/// The texture must be present. `color` says whether it is used as one.
Rgba texel_at(const Texture& texture, Uv uv, bool color);

/// Linear red, green and blue, from 0 to 1; white if the texture is absent.
Vec3f color_at(const Texture& texture, Uv uv);

/// As `color_at`, but a texture of floats may exceed 1.
Vec3f emission_at(const Texture& texture, Uv uv);

/// The chosen channel, from 0 to 1; 1 if the texture is absent.
float value_at(const Texture& texture, Uv uv);

}  // namespace pluck::renderer
