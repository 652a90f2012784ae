// What surfaces are made of. The model is glTF's metallic-roughness, with transmission.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include <pluck/output/color.hpp>
#include <pluck/output/image.hpp>

namespace pluck {

/// Texture coordinates. (0, 0) is the top left corner of an image and (1, 1) the bottom right.
struct Uv {
    float u = 0, v = 0;

    friend constexpr bool operator==(Uv, Uv) = default;
};

/// An affine map of texture coordinates. Default-constructed: the identity.
struct UvTransform {
    Uv u_axis{1, 0}, v_axis{0, 1}, offset;

    constexpr Uv operator()(Uv p) const {
        return {u_axis.u * p.u + v_axis.u * p.v + offset.u,
                u_axis.v * p.u + v_axis.v * p.v + offset.v};
    }

    friend constexpr bool operator==(const UvTransform&, const UvTransform&) = default;
};

/// What lies beyond the edges of a texture.
enum class Wrap { repeat, clamp, mirror };

/// An image laid over a surface. Its place in a `Material` says which channels count and whether
/// they are sRGB. Default-constructed: absent, with no effect.
struct Texture {
    /// Shared by every texture of the same file. Null if absent; otherwise it has pixels.
    std::shared_ptr<const ByteImage> image;
    /// Applied to the shape's coordinates, before wrapping.
    UvTransform transform;
    Wrap wrap_u = Wrap::repeat, wrap_v = Wrap::repeat;
    /// Whether to take the nearest texel and not blend four.
    bool nearest = false;
    /// For a texture of one number: 0 to 3 for red, green, blue or alpha.
    std::uint8_t channel = 0;

    explicit operator bool() const { return image != nullptr; }
};

/// A blend of three kinds of surface: `metallic` of it is metal, `transmission` of the rest is
/// glass, and what remains is diffuse under a specular coat. Both sides reflect alike. A mirror
/// is a metal of roughness 0. Default-constructed: Lambertian with albedo 0.8.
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
    /// The glass's index of refraction, behind the surface; 1 or more.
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
};

}  // namespace pluck
