// Colours, and the sRGB encoding of them.
#pragma once

#include <algorithm>

namespace pluck {

/// Linear light or reflectance, in the primaries of sRGB (Rec. 709).
struct Rgb {
    float r = 0, g = 0, b = 0;

    friend constexpr bool operator==(Rgb, Rgb) = default;
    friend constexpr Rgb operator+(Rgb p, Rgb q) { return {p.r + q.r, p.g + q.g, p.b + q.b}; }
    friend constexpr Rgb operator-(Rgb p, Rgb q) { return {p.r - q.r, p.g - q.g, p.b - q.b}; }
    /// Channel by channel.
    friend constexpr Rgb operator*(Rgb p, Rgb q) { return {p.r * q.r, p.g * q.g, p.b * q.b}; }
    friend constexpr Rgb operator*(Rgb p, float s) { return {p.r * s, p.g * s, p.b * s}; }
    friend constexpr Rgb operator*(float s, Rgb p) { return p * s; }
    friend constexpr Rgb operator/(Rgb p, float s) { return {p.r / s, p.g / s, p.b / s}; }
    constexpr Rgb& operator+=(Rgb q) { return *this = *this + q; }
    constexpr Rgb& operator*=(Rgb q) { return *this = *this * q; }
    constexpr Rgb& operator*=(float s) { return *this = *this * s; }
};

/// Brightness to the eye; 1 for white.
constexpr float luminance(Rgb color) {
    return 0.2126f * color.r + 0.7152f * color.g + 0.0722f * color.b;
}

constexpr float max_component(Rgb color) {
    return std::max(color.r, std::max(color.g, color.b));
}

/// The sRGB transfer function and its inverse. Both map [0, 1] onto itself and do not clamp.
float srgb_to_linear(float encoded);
float linear_to_srgb(float linear);

/// A colour for a heat map: black at 0, through purple and orange, to pale yellow at 1, brighter
/// all the way. Values beyond the ends are clamped, and NaN counts as 1.
Rgb heat_color(float value);

}  // namespace pluck
