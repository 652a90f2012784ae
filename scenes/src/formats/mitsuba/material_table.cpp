#include "formats/mitsuba/material_table.hpp"

#include <algorithm>
#include <utility>
#include <variant>

#include "formats/mitsuba/surface_bsdfs.hpp"

namespace pluck::mitsuba {
namespace {

const Plugin* interior_medium(const Plugin& shape) {
    const Property* interior = shape.find("interior");
    if (interior && !interior->plugin("medium")) interior->fail("must be a <medium>");
    return interior ? interior->plugin("medium") : nullptr;
}

/// An emitter is black, and in 0.x the bounds of a medium are not seen.
Material default_material(const Plugin& shape, bool emits, bool has_medium) {
    if (has_medium && !emits && shape.is_legacy()) return {.opacity = 0};
    const float level = emits ? 0 : 0.5f;
    return diffuse_material({{level, level, level}});
}

bool is_solid_glass(const Material& material) {
    return !material.thin &&
           (std::holds_alternative<Dielectric>(material.bsdf) || material.transmission > 0);
}

}  // namespace

MaterialUse MaterialTable::of(const Plugin& shape, const Plugin* bsdf) {
    const Plugin *emitter = shape.child("emitter"), *medium = interior_medium(shape);
    const auto [entry, is_new] = uses_.try_emplace({bsdf, emitter, medium});
    if (!is_new) return entry->second;

    ShapeMaterial made =
        bsdf ? bsdfs_.read(*bsdf) : ShapeMaterial{default_material(shape, emitter, medium)};
    if (medium) add_absorption(*medium, made.material);
    const std::uint32_t index = adopt(shape, std::move(made.material));
    return entry->second = {index, made.needs_uvs || materials_[index].emission_texture,
                            made.needs_vertex_colors};
}

std::uint32_t MaterialTable::adopt(const Plugin& shape, Material material) {
    add_emission(shape.child("emitter"), material);
    materials_.push_back(std::move(material));
    return static_cast<std::uint32_t>(materials_.size() - 1);
}

void MaterialTable::add_emission(const Plugin* emitter, Material& material) {
    Inputs& inputs = textures_.inputs;
    if (!emitter) return;
    if (emitter->type != "area") return inputs.warn_of_whole(*emitter, "is left out of a shape");
    const Textured<Rgb> radiance = textures_.emission(*emitter, "radiance");
    material.emission = radiance.value;
    material.emission_texture = radiance.texture;
    if (material.opacity < 1 || material.opacity_texture) {
        inputs.warn(emitter->place, "an area emitter is masked along with its shape");
    }
    emitter->ignore({"sampling_weight"});
    inputs.warn_of_unused(*emitter);
}

void MaterialTable::add_absorption(const Plugin& medium, Material& material) {
    Inputs& inputs = textures_.inputs;
    if (!sees_media_)
        return inputs.warn_of_whole(medium, "is left out, as by the scene's integrator");
    const bool has_coefficients = medium.find("sigma_a") || medium.find("sigma_s");
    const bool is_preset = medium.is_legacy() && !has_coefficients && !medium.find("sigma_t");
    if (medium.type != "homogeneous" || is_preset || !is_solid_glass(material) ||
        medium.child("volume")) {
        return inputs.warn_of_whole(medium, "is left out");
    }
    Rgb absorption = textures_.constant(medium, "sigma_a", {});
    Rgb scattering = textures_.constant(medium, "sigma_s", {});
    if (!has_coefficients) {
        const Rgb extinction = textures_.constant(medium, "sigma_t", {1, 1, 1});
        const Rgb albedo = textures_.reflectance(medium, "albedo", 0.75f).value;
        absorption = extinction * (Rgb{1, 1, 1} - albedo);
        scattering = extinction * albedo;
    }
    material.absorption = absorption * static_cast<float>(medium.number("scale", 1, 0));
    if (max_component(scattering) > 0) {
        inputs.warn_of_whole(medium, "absorbs, but its scattering is left out");
    }
    medium.child("phase");
    medium.ignore({"sample_emitters", "has_spectral_extinction"});
    inputs.warn_of_unused(medium);
}

}  // namespace pluck::mitsuba
