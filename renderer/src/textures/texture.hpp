// Reading textures. Texels are made linear first, and filtered after.
#pragma once

#include <pluck/accel/vec.hpp>
#include <pluck/scenes/material.hpp>

namespace pluck::renderer {

/// The renderer does its arithmetic on colours as vectors.
inline Vec3f to_vector(Rgb color) {
    return {color.r, color.g, color.b};
}

/// Linear red, green and blue, from 0 to 1; white if the texture is absent.
Vec3f color_at(const Texture& texture, Uv uv);

/// As `color_at`, but a texture of floats may exceed 1.
Vec3f emission_at(const Texture& texture, Uv uv);

/// The chosen channel of a linear texture, from 0 to 1; 1 if it is absent.
float value_at(const Texture& texture, Uv uv);

/// A normal texture's vector, with components from -1 to 1.
Vec3f normal_at(const Texture& texture, Uv uv);

/// The gradient of the chosen channel per texel, along the image's u and v.
Uv gradient_at(const Texture& texture, Uv uv);

/// Starts to load the texels that the others will read. The texture must be present.
void prefetch_texels(const Texture& texture, Uv uv);

}  // namespace pluck::renderer
