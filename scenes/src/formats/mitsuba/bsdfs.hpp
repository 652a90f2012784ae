// Any BSDF of a Mitsuba scene as a material, those that wrap others included.
#pragma once

#include <map>

#include <pluck/scenes/material.hpp>

#include "formats/mitsuba/textures.hpp"

namespace pluck::mitsuba {

/// A material, and what it needs of a mesh.
struct ShapeMaterial {
    Material material;
    bool needs_uvs = false, needs_vertex_colors = false;
};

/// Reads each BSDF once. Failures are InputErrors.
class Bsdfs {
public:
    explicit Bsdfs(Textures& textures) : textures_(textures) {}

    const ShapeMaterial& read(const Plugin& bsdf);

private:
    Material material_of(const Plugin& bsdf);
    Material nested_material(const Plugin& bsdf);
    Material two_sided(const Plugin& bsdf);
    Material masked(const Plugin& bsdf);
    Material blended(const Plugin& bsdf);
    Material mixed(const Plugin& bsdf);
    Material perturbed(const Plugin& bsdf);
    Material coated(const Plugin& bsdf);

    Textures& textures_;
    std::map<const Plugin*, ShapeMaterial> cache_;
};

}  // namespace pluck::mitsuba
