// What the formats that describe Phong shading have in common: MTL, COLLADA and FBX.
#pragma once

#include <algorithm>
#include <cstdint>

#include <pluck/scenes/material.hpp>

namespace pluck::scenes {

/// The highest F0 of common dielectrics.
inline constexpr float max_dielectric_f0 = 0.08f;
inline constexpr std::uint8_t alpha_channel = 3;

inline float unit_range(double value) {
    return static_cast<float>(std::clamp(value, 0.0, 1.0));
}

/// Scaled down, if need be, until no channel is above `limit`.
Rgb at_most(Rgb color, float limit);

/// Phong's exponent as a microfacet width (Walter et al., 2007). 1000 ends MTL's scale: a mirror.
float roughness_of_exponent(double exponent);

/// From a scale and an offset that are meant for a v that runs upwards.
inline UvTransform upward_uv_transform(Uv scale, Uv offset) {
    return {{scale.u, 0}, {0, scale.v}, {offset.u, 1 - scale.v - offset.v}};
}

bool has_clear_texels(const ByteImage& image);

/// Blender and others name a normal map as "bump". Its mean is close to (128, 128, 255).
bool looks_like_normals(const ByteImage& image);

/// For a material without a mask: lets the alpha of its colour texture be one, if any is clear.
void cut_out_clear_texels(Material& material);

}  // namespace pluck::scenes
