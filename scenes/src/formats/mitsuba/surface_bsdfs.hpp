// The BSDFs of Mitsuba that hold no other.
#pragma once

#include <optional>

#include <pluck/scenes/material.hpp>

#include "formats/mitsuba/textures.hpp"

namespace pluck::mitsuba {

/// Lambertian, and black from behind.
Material diffuse_material(const Textured<Rgb>& reflectance);

/// `weight` is the share of the second.
Material blend_material(Material first, Material second, const Textured<float>& weight);

/// Empty unless it is of the diffuse, plastic, conductor or dielectric families, principled or
/// null.
std::optional<Material> read_exact_bsdf(const Plugin& bsdf, Textures& textures);

/// The nearest that Pluck has to any other, with a warning.
Material read_approximated_bsdf(const Plugin& bsdf, Textures& textures);

}  // namespace pluck::mitsuba
