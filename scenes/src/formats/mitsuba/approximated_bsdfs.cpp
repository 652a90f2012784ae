// Stand-ins for the BSDFs that a `Material` does not have.
#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "formats/mitsuba/surface_bsdfs.hpp"

namespace pluck::mitsuba {
namespace {

/// Phong's and Ward's models add a highlight without Fresnel's factor to a diffuse term.
Material diffuse_and_glossy(const Plugin& bsdf, const Microfacets::Alpha& alpha,
                            Textures& textures) {
    Material diffuse = diffuse_material(textures.reflectance(bsdf, "diffuse_reflectance", 0.5f));
    Material glossy = diffuse_material(textures.reflectance(bsdf, "specular_reflectance", 0.2f));
    glossy.bsdf = Conductor{};
    glossy.microfacets = {
        .distribution = Microfacets::Distribution::beckmann, .keep_energy = false, .alpha = alpha};
    const float matte = max_component(diffuse.base_color), shiny = max_component(glossy.base_color);
    if (shiny == 0) return diffuse;
    if (matte == 0) return glossy;
    const float total = std::min(matte + shiny, 1.f);
    diffuse.base_color = diffuse.base_color / matte * total;
    glossy.base_color = glossy.base_color / shiny * total;
    return blend_material(std::move(diffuse), std::move(glossy), {shiny / (matte + shiny)});
}

Material read_phong(const Plugin& bsdf, Textures& textures) {
    // Phong's angle is twice that of the half vector, so the exponent there is four times his.
    const float exponent = textures.constant(bsdf, "exponent", {30, 30, 30}).g;
    const Textured<float> alpha{std::sqrt(2 / (4 * exponent + 2))};
    return diffuse_and_glossy(bsdf, {alpha, alpha}, textures);
}

Material read_ward(const Plugin& bsdf, Textures& textures) {
    const auto alpha = [&](std::string_view name) {
        return textures.number(bsdf, bsdf.find(name) ? name : "alpha", 0.1f);
    };
    return diffuse_and_glossy(bsdf, {alpha("alpha_u"), alpha("alpha_v")}, textures);
}

Material read_thin_principled(const Plugin& bsdf, Textures& textures) {
    Material material = diffuse_material(textures.reflectance(bsdf, "base_color", 0.5f));
    const Textured<float> roughness = textures.fraction(bsdf, "roughness", 0.5f);
    const Textured<float> transmission = textures.fraction(bsdf, "spec_trans", 0);
    material.roughness = roughness.value;
    material.roughness_texture = roughness.texture;
    material.transmission = transmission.value;
    material.transmission_texture = transmission.texture;
    material.specular = {0.04f, 0.04f, 0.04f};
    material.thin = true;
    material.backface = Backface::scatters;
    return material;
}

/// In whatever colour it has under one of the usual names.
Material read_as_diffuse(const Plugin& bsdf, Textures& textures) {
    for (const char* name : {"reflectance", "diffuse_reflectance", "base_color", "transmittance"}) {
        if (bsdf.find(name)) return diffuse_material(textures.reflectance(bsdf, name, 0.5f));
    }
    return diffuse_material({{0.5f, 0.5f, 0.5f}});
}

}  // namespace

Material read_approximated_bsdf(const Plugin& bsdf, Textures& textures) {
    const auto instead = [&](const std::string& what) {
        textures.inputs.warn_of_whole(bsdf, "is approximated by " + what);
    };
    if (bsdf.type == "phong" || bsdf.type == "ward") {
        instead("a diffuse lobe and a Beckmann lobe");
        return bsdf.type == "phong" ? read_phong(bsdf, textures) : read_ward(bsdf, textures);
    }
    if (bsdf.type == "principledthin") {
        instead("plastic and thin glass");
        return read_thin_principled(bsdf, textures);
    }
    instead("a diffuse surface");
    Material material = read_as_diffuse(bsdf, textures);
    if (bsdf.type != "roughdiffuse") material.backface = Backface::scatters;
    return material;
}

}  // namespace pluck::mitsuba
