// The materials of a JSON scene.
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <variant>

#include "formats/json_scene/keys.hpp"
#include "formats/json_scene/material_keys.hpp"
#include "formats/json_scene/quantities.hpp"
#include "scene/material_parts.hpp"
#include "spectra/named_materials.hpp"
#include "text/words.hpp"

namespace pluck::json_scene {
namespace {

void read_microfacets(MaterialKeys& keys, Microfacets& microfacets) {
    if (const json::Value* value = keys.find("distribution")) {
        microfacets.distribution =
            static_cast<Microfacets::Distribution>(choice(*value, {"ggx", "beckmann"}));
    }
    keys.read("keep_energy", microfacets.keep_energy);
    const bool has_both = keys.has("alpha"), has_u = keys.has("alpha_u"),
               has_v = keys.has("alpha_v");
    if (has_both || has_u || has_v) {
        if (!has_both && has_u != has_v) keys.at(has_u ? "alpha_v" : "alpha_u");
        auto& [u, v] = microfacets.alpha.emplace(Microfacets::Alpha{});
        keys.read(has_u ? "alpha_u" : "alpha", u, largest);
        keys.read(has_v ? "alpha_v" : "alpha", v, largest);
    }
    Microfacets::Anisotropy& anisotropy = microfacets.anisotropy;
    keys.read("anisotropy", anisotropy.strength, anisotropy.texture);
    keys.read("anisotropy_rotation", anisotropy.rotation, -largest, largest);
}

void read_layers(MaterialKeys& keys, Material& m) {
    keys.read("clearcoat", m.clearcoat.weight);
    keys.read("clearcoat_roughness", m.clearcoat.roughness);
    m.clearcoat.normal_texture = keys.texture("clearcoat_normal_texture");
    keys.read("clearcoat_normal_scale", m.clearcoat.normal_scale, -largest, largest);
    keys.read("sheen_color", m.sheen.color);
    keys.read("sheen_roughness", m.sheen.roughness);
}

void read_normal_maps(MaterialKeys& keys, Material& m) {
    m.normal_texture = keys.texture("normal_texture");
    keys.read("normal_scale", m.normal_scale, -largest, largest);
    keys.read("normal_right_handed", m.normal_mapping.right_handed);
    m.bump_texture = keys.texture("bump_texture");
    keys.read("bump_scale", m.bump_scale, -largest, largest);
    keys.read("bump_in_world_units", m.normal_mapping.world_units);
    keys.read("bump_shadowing", m.normal_mapping.shadowing);
}

void read_metal_and_glass_shares(MaterialKeys& keys, Material& m) {
    keys.read("metallic", m.metallic, m.metallic_texture);
    keys.read("transmission", m.transmission, m.transmission_texture);
    keys.read("absorption", m.absorption, largest);
}

Bsdf read_metallic_roughness(MaterialKeys& keys, Material& m) {
    read_metal_and_glass_shares(keys, m);
    keys.read("specular", m.specular, m.specular_texture);
    keys.read("thin", m.thin);
    MetallicRoughness model;
    if (keys.has("specular_strength")) {
        keys.read("specular_strength", model.specular_strength.emplace(Textured<float>{1}));
    }
    return model;
}

Bsdf read_conductor(MaterialKeys& keys, Material& m) {
    m.base_color = {1, 1, 1};
    Conductor model;
    if (const json::Value* name = keys.find("metal")) {
        const auto ior = scenes::named_conductor(name->string());
        if (!ior) name->fail(text::excerpt(name->string()) + " is no metal such as Au, Ag or Cu");
        model = {ior->eta, ior->k};
    }
    keys.read("eta", model.eta, largest);
    keys.read("k", model.k, largest);
    return model;
}

Bsdf read_dielectric(MaterialKeys& keys, Material& m) {
    m.base_color = {1, 1, 1};
    keys.read("thin", m.thin);
    keys.read("absorption", m.absorption, largest);
    Dielectric model;
    keys.read("reflectance", model.reflectance);
    return model;
}

Bsdf read_plastic(MaterialKeys& keys, Material&) {
    Plastic model;
    keys.read("reflectance", model.reflectance);
    keys.read("nonlinear", model.nonlinear);
    return model;
}

Bsdf read_principled(MaterialKeys& keys, Material& m) {
    read_metal_and_glass_shares(keys, m);
    Principled model;
    keys.read("anisotropic", model.anisotropic);
    keys.read("specular_tint", model.specular_tint);
    keys.read("sheen", model.sheen);
    keys.read("sheen_tint", model.sheen_tint);
    keys.read("flatness", model.flatness);
    keys.read("clearcoat", model.clearcoat);
    keys.read("clearcoat_gloss", model.clearcoat_gloss);
    return model;
}

/// `kind` is the place of its model among those of `Bsdf`.
void read_scattering(MaterialKeys& keys, std::size_t kind, Material& m) {
    constexpr Bsdf (*readers[])(MaterialKeys&, Material&) = {
        read_metallic_roughness, read_conductor, read_dielectric, read_plastic, read_principled};
    m.bsdf = readers[kind](keys, m);
    keys.read("roughness", m.roughness, m.roughness_texture);
    read_normal_maps(keys, m);
    if (!std::holds_alternative<Conductor>(m.bsdf)) keys.read("ior", m.ior, 1e-3, 1000);
    if (std::holds_alternative<Principled>(m.bsdf))
        return keys.read("keep_energy", m.microfacets.keep_energy);
    read_microfacets(keys, m.microfacets);
    read_layers(keys, m);
}

/// What a material is to the one that an object has. Whatever lies within a back is a back.
enum class Role { whole, blended, back };

/// Only the whole can emit, and a back is as opaque as its front.
void refuse_keys_of_whole(MaterialKeys& keys, Role role) {
    if (role == Role::whole) return;
    for (const char* key : {"emission", "emission_texture"}) {
        if (const json::Value* value = keys.find(key)) {
            value->fail("a back or a part of a blend cannot emit; give this to the outer material");
        }
    }
    if (role != Role::back) return;
    for (const char* key : {"opacity", "opacity_texture", "alpha_cutoff"}) {
        if (const json::Value* value = keys.find(key)) {
            value->fail("a back is as opaque as its front; give this to the outer material");
        }
    }
}

/// Reads one material with all its parts. Counting them also ends a loop of names.
class MaterialReader {
public:
    explicit MaterialReader(const SceneFile& scene_file) : scene_file_(scene_file) {}

    Material read(const json::Value& object, Role role = Role::whole) {
        if (++parts_ > Material::max_parts) {
            object.fail(std::string("the material contains itself, or ") + scenes::too_many_parts);
        }
        MaterialKeys keys(object, scene_file_);
        refuse_keys_of_whole(keys, role);
        constexpr std::size_t unlit = 5, blend = 6;
        const json::Value* name = keys.find("bsdf");
        const std::size_t kind =
            name ? choice(*name, {"metallic_roughness", "conductor", "dielectric", "plastic",
                                  "principled", "unlit", "blend"})
                 : 0;
        Material m;
        if (kind == blend) {
            const Role within = role == Role::back ? role : Role::blended;
            Blend model{read_part(keys.at("first"), within), read_part(keys.at("second"), within)};
            keys.read("weight", model.weight);
            m.bsdf = std::move(model);
        } else {
            m.bsdf = Unlit{};
            if (kind != unlit) read_scattering(keys, kind, m);
            keys.read("base_color", m.base_color, m.base_color_texture);
        }
        keys.read("emission", m.emission, m.emission_texture, largest);
        keys.read("opacity", m.opacity, m.opacity_texture);
        if (const json::Value* cutoff = keys.find("alpha_cutoff")) {
            m.alpha_cutoff = static_cast<float>(cutoff->number(0, 1));
        }
        if (const json::Value* value = keys.find("backface")) {
            m.backface =
                static_cast<Backface>(choice(*value, {"scatters", "emits", "culled", "black"}));
        }
        if (const json::Value* back = keys.find("back")) m.back = read_part(*back, Role::back);
        keys.check_all_known();
        return m;
    }

private:
    std::shared_ptr<const Material> read_part(const json::Value& value, Role role) {
        if (!value.is<std::string>()) return std::make_shared<const Material>(read(value, role));
        const json::Value* all = scene_file_.root.find("materials");
        const json::Value* named = all ? all->find(value.string()) : nullptr;
        if (!named) value.fail("there is no material " + text::excerpt(value.string()));
        return std::make_shared<const Material>(read(*named, role));
    }

    const SceneFile& scene_file_;
    int parts_ = 0;
};

}  // namespace

Material read_material(const json::Value& object, const SceneFile& scene_file) {
    return MaterialReader(scene_file).read(object);
}

}  // namespace pluck::json_scene
