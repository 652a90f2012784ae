// The materials of a scene's shapes, each from a BSDF, an area emitter and the medium inside.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <vector>

#include "formats/mitsuba/bsdfs.hpp"

namespace pluck::mitsuba {

/// A place in `Scene::materials`, and what that material needs of a mesh.
struct MaterialUse {
    std::uint32_t index = 0;
    bool needs_uvs = false, needs_vertex_colors = false;
};

/// Shapes with the same three share a material. Failures are InputErrors.
class MaterialTable {
public:
    /// `sees_media` says whether the scene's integrator does.
    MaterialTable(Textures& textures, bool sees_media, std::vector<Material>& materials)
        : textures_(textures), bsdfs_(textures), sees_media_(sees_media), materials_(materials) {}

    /// With no `bsdf`, Mitsuba's default for such a shape.
    MaterialUse of(const Plugin& shape, const Plugin* bsdf);

    /// Adds a material that a mesh file brought, with the shape's emitter.
    std::uint32_t adopt(const Plugin& shape, Material material);

private:
    void add_emission(const Plugin* emitter, Material& material);
    void add_absorption(const Plugin& medium, Material& material);

    Textures& textures_;
    Bsdfs bsdfs_;
    bool sees_media_;
    std::vector<Material>& materials_;
    std::map<std::array<const Plugin*, 3>, MaterialUse> uses_;
};

}  // namespace pluck::mitsuba
