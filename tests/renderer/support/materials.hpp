// Materials and textures for the tests of shading.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include <pluck/scenes/material.hpp>

namespace pluck::test {

inline Texture texture_of(int width, int height, std::vector<std::uint8_t> rgba) {
    return {std::make_shared<ByteImage>(ByteImage{width, height, std::move(rgba)})};
}

/// Single texels of two colours, by turns.
inline Texture checkerboard(int width, int height,
                            std::array<std::uint8_t, 4> even = {0, 0, 0, 255},
                            std::array<std::uint8_t, 4> odd = {255, 255, 255, 255}) {
    std::vector<std::uint8_t> rgba;
    for (int i = 0; i < width * height; ++i) {
        const auto& texel = (i % width + i / width) % 2 == 0 ? even : odd;
        rgba.insert(rgba.end(), texel.begin(), texel.end());
    }
    return texture_of(width, height, std::move(rgba));
}

inline std::shared_ptr<const Material> shared(const Material& material) {
    return std::make_shared<Material>(material);
}

inline Material blend_of(const Material& first, const Material& second, float weight) {
    return {.bsdf = Blend{shared(first), shared(second), {weight}}};
}

inline constexpr Rgb gold_eta{0.143f, 0.375f, 1.442f}, gold_k{3.983f, 2.386f, 1.603f};

/// Every lobe and every variant of one, rough enough for a grid of directions to resolve it. Those
/// whose name starts with "white" absorb nothing.
inline std::vector<Material> materials_of_every_lobe() {
    constexpr Rgb all{1, 1, 1}, coat{0.04f, 0.04f, 0.04f};
    constexpr auto beckmann = Microfacets::Distribution::beckmann;
    const Microfacets::Alpha brushed{{0.5f}, {0.25f}};
    const Principled burley{{0.5f}, {0.6f}, {0.7f}, {0.5f}, {0.3f}, {1}, {0}};
    return {
        {.name = "white matte", .base_color = all},
        {.name = "white metal", .base_color = all, .metallic = 1, .roughness = 0.55f},
        {.name = "white roughest metal", .base_color = all, .metallic = 1, .roughness = 1},
        {.name = "plastic", .specular = coat, .roughness = 0.6f},
        {.name = "white frosted glass", .base_color = all, .transmission = 1, .roughness = 0.75f},
        {.name = "white frosted sheet",
         .base_color = all,
         .transmission = 1,
         .roughness = 0.7f,
         .thin = true},
        {.name = "mixture",
         .specular = {0.3f, 0.2f, 0.1f},
         .metallic = 0.3f,
         .transmission = 0.5f,
         .roughness = 0.8f},
        {.name = "white glTF glass",
         .base_color = all,
         .specular = coat * 0.5f,
         .transmission = 1,
         .roughness = 0.8f,
         .bsdf = MetallicRoughness{Textured<float>{0.5f}}},
        {.name = "gold", .roughness = 0.6f, .bsdf = Conductor{gold_eta, gold_k}},
        {.name = "white Beckmann conductor",
         .base_color = all,
         .roughness = 0.7f,
         .bsdf = Conductor{},
         .microfacets = {beckmann}},
        {.name = "brushed Beckmann",
         .bsdf = Conductor{gold_eta, gold_k},
         .microfacets = {beckmann, false, brushed}},
        {.name = "brushed glass",
         .bsdf = Dielectric{},
         .microfacets = {.keep_energy = false, .alpha = Microfacets::Alpha{{0.8f}, {0.5f}}}},
        {.name = "white brushed metal",
         .base_color = all,
         .metallic = 1,
         .roughness = 0.5f,
         .microfacets = {.anisotropy = {0.6f}}},
        {.name = "white streaked metal",
         .base_color = all,
         .metallic = 1,
         .roughness = 0.45f,
         .microfacets = {.anisotropy = {1}}},
        {.name = "white bubble",
         .base_color = all,
         .roughness = 0.8f,
         .ior = 0.7f,
         .bsdf = Dielectric{},
         .microfacets = {beckmann}},
        {.name = "varnished wood", .roughness = 0.55f, .bsdf = Plastic{.nonlinear = true}},
        {.name = "white clear coat", .base_color = all, .clearcoat = {{1}, {0.5f}}},
        {.name = "white sheen", .base_color = all, .sheen = {{all}, {0.6f}}},
        {.name = "white metal under both",
         .base_color = all,
         .metallic = 1,
         .roughness = 0.7f,
         .clearcoat = {{0.5f}, {0.5f}},
         .sheen = {{all * 0.5f}, {0.4f}}},
        {.name = "principled",
         .base_color = {0.6f, 0.3f, 0.1f},
         .metallic = 0.2f,
         .transmission = 0.3f,
         .roughness = 0.8f,
         .bsdf = burley,
         .microfacets = {.keep_energy = false}}};
}

}  // namespace pluck::test
