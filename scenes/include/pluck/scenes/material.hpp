// What surfaces are made of.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include <pluck/scenes/bsdf.hpp>
#include <pluck/scenes/texture.hpp>

namespace pluck {

/// What the back of a triangle does.
enum class Backface {
    /// It scatters as the front does, or as the inside of glass, and emits nothing.
    scatters,
    /// The same, and it emits as the front does: glTF's `doubleSided`.
    emits,
    /// The camera sees through it, also in mirrors and through glass: glTF's single-sided. It still
    /// casts shadows and scatters indirect light, so walls do not leak; but an inside-out shell
    /// that
    /// hugs another surface, as cartoon outlines do, is seen by the camera alone. Glass that is not
    /// `thin` needs its inside, and is never culled.
    culled,
    /// It absorbs everything: Mitsuba's opaque BSDFs, unless they are `twosided`.
    black,
};

/// Other rules for a material's normal and bump textures. Mitsuba follows all three.
struct NormalMapping {
    /// Whether `bump_scale` is in the world's units of length.
    bool world_units = false;
    /// Whether the normal texture's red is along the shape's own growing u, however the texture is
    /// transformed, and its green a quarter turn counter-clockwise from that as seen from the
    /// front, even where the image is mirrored.
    bool right_handed = false;
    /// Whether the bumps shade each other from grazing light (Conty Estevez and others, 2019).
    bool shadowing = false;
};

/// Unless `bsdf` says otherwise, a mixture of three kinds of surface: `metallic` of it is metal,
/// `transmission` of the rest is glass, and what remains is diffuse under a specular coat. By
/// default it is Lambertian with albedo 0.8 on both sides. A mirror is a metal of roughness 0.
struct Material {
    /// As in the file: any bytes, perhaps none.
    std::string name;

    /// The diffuse albedo, the metal's F0 (reflectance at normal incidence), and the glass's tint.
    /// Each channel is from 0 to 1, as are the next four members.
    Rgb base_color{0.8f, 0.8f, 0.8f};
    /// The coat's F0; 0.04 suits plastic. Black means no coat at all.
    Rgb specular;
    float metallic = 0;
    float transmission = 0;
    /// Of coat, metal and glass alike. GGX's alpha is its square, and 0 is perfectly smooth.
    float roughness = 0.5f;
    /// The glass's index of refraction, behind the surface over that before it. Positive.
    float ior = 1.5f;
    /// Whether the glass is a thin sheet, which light leaves in the direction it came.
    bool thin = false;

    /// Radiance leaving the front side.
    Rgb emission;

    /// The share of rays that meet the surface; the others pass as if it were not there.
    float opacity = 1;
    /// If set, the surface is whole where its opacity reaches this, and absent elsewhere.
    std::optional<float> alpha_cutoff;

    /// In sRGB. Each multiplies the member of its name; their alpha is not used.
    Texture base_color_texture, specular_texture, emission_texture;
    /// One linear channel each, which multiplies the member of its name.
    Texture metallic_texture, roughness_texture, transmission_texture, opacity_texture;

    /// Linear normals in tangent space, 0 to 255 standing for -1 to 1: red along growing u, green
    /// up the image (along falling v), blue out of the surface.
    Texture normal_texture;
    /// Multiplies the normal texture's red and green.
    float normal_scale = 1;

    /// One linear channel of heights. It perturbs the normal and moves nothing.
    Texture bump_texture;
    /// How far white stands above black, in widths of a texel.
    float bump_scale = 1;
    NormalMapping normal_mapping;

    /// How the members above become scattering.
    Bsdf bsdf;
    Microfacets microfacets;
    /// Layers over a `MetallicRoughness`, `Conductor`, `Dielectric` or `Plastic`.
    Clearcoat clearcoat;
    Sheen sheen;
    /// Inside glass that is not `thin`, exp(-absorption * d) of the light is left after a distance
    /// d in the world. Finite and not negative.
    Rgb absorption;

    Backface backface = Backface::scatters;
    /// If not null, the back scatters as the front of this does, unless it is culled or black.
    /// Emission and opacity stay those of the material itself.
    std::shared_ptr<const Material> back;

    /// The most materials that one may be made of, through `back` and blends, counting itself and
    /// each use of another.
    static constexpr int max_parts = 64;
};

}  // namespace pluck
