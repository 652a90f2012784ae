// A material made ready for shading, and what it comes to once its textures have been read.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "materials/bsdf_params.hpp"
#include "materials/texture_slots.hpp"
#include "textures/texture.hpp"
#include "textures/texture_set.hpp"

namespace pluck::renderer {

/// What a packet of hits fetches of their materials.
template <class T>
struct MaterialSummary {
    T::Vector diffuse;
    T::Index lobes;
    T::Index constant_lobes;  ///< None if it is `varying`.
    /// The sampler of its only texture, if that changes nothing but the diffuse albedo; or else
    /// `no_sampler`.
    T::Index diffuse_map;
};

/// What can be known of one side of a material before any hit.
struct PreparedMaterial {
    /// A read of a texture, which several slots may share.
    struct Lookup {
        std::uint32_t sampler;
        std::uint8_t uv_set;
        bool color;
        const Texture* texture;
    };

    /// Where a slot finds its texel among those of the lookups.
    struct Binding {
        static constexpr std::uint8_t none = 0xFF;

        std::uint8_t lookup = none, channel = 0;
    };

    std::uint32_t lobes = 0;
    std::uint32_t group = 0;  ///< The same for all materials with the same lobes.
    /// The materials of its back and, if it is a blend, of its parts.
    std::uint32_t back = 0, first = 0, second = 0;
    bool blend = false;
    bool composite = false;  ///< Whether a hit may be shaded by another material.
    /// Whether the side of the hit, and its texture coordinates, have a say in which.
    bool sided = false, textured_blend = false;
    bool inside = false;  ///< Whether it is the inside of glass.
    /// Whether its BSDF or normal depends on the point, other than by a diffuse map.
    bool varying = false;
    bool bumpy = false, emissive = false, cut_out = false, culled = false;

    /// The parameters, as if every texture were white.
    BsdfParams constant;
    MaterialSummary<Scalar> summary{};
    float first_share = 0;  ///< Of the hits on a blend, unless it is textured.
    Vec3f emission;
    std::vector<Lookup> lookups;
    std::array<Binding, static_cast<std::size_t>(TextureSlot::count)> bindings;

    /// The first rows of its albedo tables.
    float metal_table = 0, dielectric_table = 0, sheen_table = 0;
    float internal_reflectance = 0;  ///< Of plastic.
    const Material* source = nullptr;

    bool transmits() const { return lobes & lobe::transmission; }
};

/// What a material's textures read at one point. An absent one reads white.
class Texels {
public:
    /// There is a texel for each of the material's lookups; or if null, all are absent.
    Texels(const PreparedMaterial& material, const Rgba* texels)
        : material_(material), texels_(texels) {}

    /// Null if it is absent.
    const Rgba* find(TextureSlot slot) const {
        const std::uint8_t lookup = binding(slot).lookup;
        return texels_ && lookup != PreparedMaterial::Binding::none ? texels_ + lookup : nullptr;
    }

    Vec3f color(TextureSlot slot) const {
        const Rgba* texel = find(slot);
        return texel ? Vec3f{unit((*texel)[0]), unit((*texel)[1]), unit((*texel)[2])}
                     : Vec3f{1, 1, 1};
    }

    float value(TextureSlot slot) const {
        const Rgba* texel = find(slot);
        return texel ? unit(channel_value(*texel, binding(slot).channel)) : 1;
    }

    /// A normal texture's vector, whose y is up the image; +z if it is absent.
    Vec3f normal(TextureSlot slot, float scale) const {
        if (!find(slot)) return {0, 0, 1};
        return (color(slot) * 2 - Vec3f{1, 1, 1}) * Vec3f{scale, scale, 1};
    }

private:
    /// Floats may lie beyond.
    static float unit(float value) { return std::min(std::max(value, 0.f), 1.f); }

    PreparedMaterial::Binding binding(TextureSlot slot) const {
        return material_.bindings[static_cast<std::size_t>(slot)];
    }

    const PreparedMaterial& material_;
    const Rgba* texels_;
};

/// The lobes that a material has anywhere, on its outside or its inside.
std::uint32_t lobes_of(const Material& material, bool inside);

/// `tint` multiplies the base colour. The directions among the parameters are left zero.
BsdfParams bsdf_params_at(const PreparedMaterial& material, const Texels& texels, Vec3f tint);

/// The alpha of a round lobe that loses about as much energy as this one.
float round_alpha(const SpecularParams<Scalar>& specular);

/// The share of rays that meet the surface. `alpha` is that of the vertices.
float opacity_at(const Material& material, const UvSets& uvs, float alpha = 1);

}  // namespace pluck::renderer
