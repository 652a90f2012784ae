// The BSDFs that a `Material` has just as Mitsuba does.
#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "formats/mitsuba/surface_bsdfs.hpp"
#include "spectra/named_materials.hpp"
#include "text/words.hpp"

namespace pluck::mitsuba {
namespace {

constexpr double least_ior = 1e-3, greatest_ior = 1e3;

double read_ior(const Plugin& bsdf, std::string_view name, std::string_view absent) {
    const Property* property = bsdf.find(name);
    if (!property) return *scenes::named_ior(absent);
    const std::string* substance = property->get_if<std::string>();
    if (!substance) return property->number(least_ior, greatest_ior);
    if (const auto ior = scenes::named_ior(*substance)) return *ior;
    property->fail("names no substance that Mitsuba knows: " + text::excerpt(*substance));
}

float read_relative_ior(const Plugin& bsdf, std::string_view inside) {
    return static_cast<float>(read_ior(bsdf, "int_ior", inside) / read_ior(bsdf, "ext_ior", "air"));
}

Microfacets read_microfacets(const Plugin& bsdf, Textures& textures) {
    bsdf.ignore({"sample_visible"});
    Microfacets microfacets{.distribution = Microfacets::Distribution::beckmann,
                            .keep_energy = false};
    if (const Property* name = bsdf.find("distribution")) {
        const std::size_t index = name->choice({"ggx", "beckmann", "phong", "as"});
        if (index == 0) microfacets.distribution = Microfacets::Distribution::ggx;
        if (index > 1) {
            textures.inputs.warn(name->place, fmt::format("the distribution \"{}\" is approximated "
                                                          "by \"beckmann\"",
                                                          name->string()));
        }
    }
    const auto alpha = [&](std::string_view name) {
        return textures.number(bsdf, bsdf.find(name) ? name : "alpha", 0.1f);
    };
    microfacets.alpha = {alpha("alpha_u"), alpha("alpha_v")};
    return microfacets;
}

/// Perfectly smooth, unless its type starts with "rough".
Material specular_material(const Plugin& bsdf, Bsdf model, const Textured<Rgb>& color,
                           Textures& textures) {
    Material material = diffuse_material(color);
    material.bsdf = std::move(model);
    material.roughness = 0;
    material.microfacets.keep_energy = false;
    if (bsdf.type.starts_with("rough")) material.microfacets = read_microfacets(bsdf, textures);
    return material;
}

Material read_conductor(const Plugin& bsdf, Textures& textures) {
    const Property* name = bsdf.find("material");
    const std::string metal = name ? name->string() : bsdf.is_legacy() ? "Cu" : "none";
    scenes::ComplexIor ior{{}, {1, 1, 1}};
    if (text::lower_case(metal) != "none") {
        const auto known = scenes::named_conductor(metal);
        if (!known) name->fail("names no conductor that Mitsuba knows: " + text::excerpt(metal));
        ior = *known;
    }
    const auto outside =
        static_cast<float>(read_ior(bsdf, "ext_eta", bsdf.is_legacy() ? "air" : "vacuum"));
    const Conductor model{textures.constant(bsdf, "eta", ior.eta) / outside,
                          textures.constant(bsdf, "k", ior.k) / outside};
    return specular_material(bsdf, model, textures.reflectance(bsdf, "specular_reflectance", 1),
                             textures);
}

Material read_dielectric(const Plugin& bsdf, Textures& textures) {
    const Dielectric model{textures.reflectance(bsdf, "specular_reflectance", 1)};
    Material material = specular_material(
        bsdf, model, textures.reflectance(bsdf, "specular_transmittance", 1), textures);
    material.ior = read_relative_ior(bsdf, "bk7");
    material.thin = bsdf.type == "thindielectric";
    material.backface = Backface::scatters;
    return material;
}

Material read_plastic(const Plugin& bsdf, Textures& textures) {
    const Plastic model{textures.reflectance(bsdf, "specular_reflectance", 1),
                        bsdf.boolean("nonlinear", false)};
    Material material = specular_material(
        bsdf, model, textures.reflectance(bsdf, "diffuse_reflectance", 0.5f), textures);
    material.ior = read_relative_ior(bsdf, "polypropylene");
    return material;
}

Material read_principled(const Plugin& bsdf, Textures& textures) {
    bsdf.ignore({"diffuse_reflectance_sampling_rate", "main_specular_sampling_rate",
                 "clearcoat_sampling_rate"});
    const auto share = [&](std::string_view name) { return textures.fraction(bsdf, name, 0); };
    const auto split = [](const Textured<float>& input) {
        return std::tuple(input.value, input.texture);
    };
    Material m = diffuse_material(textures.reflectance(bsdf, "base_color", 0.5f));
    m.bsdf = Principled{share("anisotropic"),    share("spec_tint"), share("sheen"),
                        share("sheen_tint"),     share("flatness"),  share("clearcoat"),
                        share("clearcoat_gloss")};
    m.microfacets.keep_energy = false;
    std::tie(m.roughness, m.roughness_texture) = split(textures.fraction(bsdf, "roughness", 0.5f));
    std::tie(m.metallic, m.metallic_texture) = split(share("metallic"));
    std::tie(m.transmission, m.transmission_texture) = split(share("spec_trans"));

    if (bsdf.find("eta") && bsdf.find("specular"))
        bsdf.fail("takes \"eta\" or \"specular\", not both");
    const double f0 = 0.08 * bsdf.number("specular", 0.5, 0, 12);
    m.ior = static_cast<float>(
        bsdf.number("eta", 2 / (1 - std::sqrt(f0)) - 1, least_ior, greatest_ior));
    if (m.transmission > 0) {
        m.backface = Backface::scatters;
        if (m.ior == 1) m.ior = 1.001f;  // rough refraction has no density at 1
    }
    return m;
}

}  // namespace

Material diffuse_material(const Textured<Rgb>& reflectance) {
    return {.base_color = reflectance.value,
            .base_color_texture = reflectance.texture,
            .backface = Backface::black};
}

Material blend_material(Material first, Material second, const Textured<float>& weight) {
    return {.bsdf = Blend{std::make_shared<const Material>(std::move(first)),
                          std::make_shared<const Material>(std::move(second)), weight}};
}

std::optional<Material> read_exact_bsdf(const Plugin& bsdf, Textures& textures) {
    const std::string& type = bsdf.type;
    if (type == "diffuse") {
        const bool has_old_name = bsdf.find("diffuse_reflectance") != nullptr;
        return diffuse_material(
            textures.reflectance(bsdf, has_old_name ? "diffuse_reflectance" : "reflectance", 0.5f));
    }
    if (type == "conductor" || type == "roughconductor") return read_conductor(bsdf, textures);
    if (type == "plastic" || type == "roughplastic") return read_plastic(bsdf, textures);
    if (type == "dielectric" || type == "roughdielectric" || type == "thindielectric") {
        return read_dielectric(bsdf, textures);
    }
    if (type == "principled") return read_principled(bsdf, textures);
    if (type == "null") return Material{.opacity = 0};
    return std::nullopt;
}

}  // namespace pluck::mitsuba
