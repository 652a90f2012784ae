// The ways in which a `Material` can scatter light, and the layers that can lie over them. Unless
// it says otherwise, each number and channel here is from 0 to 1.
#pragma once

#include <memory>
#include <optional>
#include <variant>

#include <pluck/scenes/texture.hpp>

namespace pluck {

struct Material;

/// glTF's model, made of the material's own members: `metallic` of the surface is metal,
/// `transmission` of the rest is glass, and what remains is diffuse under a specular coat.
struct MetallicRoughness {
    /// If set, the rules are those of KHR_materials_specular, whose `specularFactor` and
    /// `specularTexture` this is. It is the reflectance at a grazing angle (F90). The material's
    /// `specular` is that seen head-on (F0), with this value already multiplied in; this texture
    /// multiplies both. Glass reflects as the coat does, and just once if it is thin.
    ///
    /// If not, F90 is 1 unless `specular` is nearly black, and glass reflects as its `ior` says.
    std::optional<Textured<float>> specular_strength;
};

/// A metal with the complex index of refraction `eta` + i `k`, relative to what is outside.
/// `base_color` multiplies its reflection. The defaults reflect everything.
struct Conductor {
    /// Not negative, and of any size.
    Rgb eta, k{1, 1, 1};
};

/// Glass, by Fresnel's equations for `ior`, and a sheet with two faces if it is `thin`.
/// `base_color` multiplies what it transmits.
struct Dielectric {
    /// Multiplies what it reflects.
    Textured<Rgb> reflectance{{1, 1, 1}};
};

/// A diffuse base of `base_color` under a dielectric of index `ior`, with the light that scatters
/// to and fro between them: Mitsuba's `plastic` and `roughplastic`.
struct Plastic {
    /// Multiplies what the dielectric reflects.
    Textured<Rgb> reflectance{{1, 1, 1}};
    /// Whether that scattering deepens the colour, as it does in varnished wood.
    bool nonlinear = false;
};

/// Burley's model, as Mitsuba's `principled` has it. `base_color`, `metallic`, `roughness`,
/// `transmission` (`spec_trans`) and `ior` (`eta`) are the material's. With any transmission, what
/// lies behind the surface is its inside.
struct Principled {
    Textured<float> anisotropic, specular_tint, sheen, sheen_tint, flatness, clearcoat,
        clearcoat_gloss;
};

/// Shows `base_color` as its radiance, whatever the light, and scatters none.
struct Unlit {};

/// A mixture of two materials, which may be blends themselves. They bring their own scattering,
/// normal and bump maps, and opacity; and their own `backface` and `back`, except that only the
/// outermost material can be culled or emit. Its opacity multiplies theirs.
struct Blend {
    /// Neither is null.
    std::shared_ptr<const Material> first, second;
    /// The share of the second.
    Textured<float> weight{0.5f};
};

/// Each reads the members of the material that it names, and `roughness` and `microfacets` if it
/// has a specular surface.
using Bsdf =
    std::variant<MetallicRoughness, Conductor, Dielectric, Plastic, Principled, Unlit, Blend>;

/// What makes a specular surface rough. The tangent is the shape's own, or else the direction in
/// which u grows. The bitangent is at right angles to it and, with the shape's tangents or without,
/// points up the image.
struct Microfacets {
    enum class Distribution { ggx, beckmann };

    /// Widths along the tangent and the bitangent, not squared. They may exceed 1.
    struct Alpha {
        Textured<float> u, v;
    };

    /// As in KHR_materials_anisotropy: along one direction, alpha goes to 1 with the square of
    /// `strength`.
    struct Anisotropy {
        float strength = 0;
        /// Turns that direction from the tangent towards the bitangent, in degrees.
        float rotation = 0;
        /// Linear. Red and green, standing for -1 to 1, are the direction before it is turned, and
        /// blue multiplies `strength`.
        Texture texture;
    };

    Distribution distribution = Distribution::ggx;
    /// Whether light that scatters more than once among the microfacets is given back. Without it
    /// rough metal and glass are darker, and masking is uncorrelated, exactly as in Mitsuba.
    bool keep_energy = true;
    /// If set, it takes the place of the material's `roughness` and its texture.
    std::optional<Alpha> alpha;
    Anisotropy anisotropy;
};

/// A clear varnish of index 1.5 over all else, as in KHR_materials_clearcoat.
struct Clearcoat {
    /// At 0 there is none.
    Textured<float> weight;
    Textured<float> roughness;
    /// As the material's, whose own normal and bump maps do not reach the varnish.
    Texture normal_texture;
    float normal_scale = 1;
};

/// The glow of fibres at grazing angles, as in KHR_materials_sheen. It lies under the clear coat.
struct Sheen {
    /// Black means none.
    Textured<Rgb> color;
    Textured<float> roughness;
};

}  // namespace pluck
