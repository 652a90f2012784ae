// The properties of a Mitsuba scene that may be a number, a colour, a spectrum or a texture.
#pragma once

#include <map>
#include <optional>
#include <string_view>
#include <utility>

#include <pluck/scenes/texture.hpp>

#include "formats/mitsuba/spectra.hpp"
#include "formats/mitsuba/xml/inputs.hpp"

namespace pluck::mitsuba {

/// Whether the texture stands for the colours of a mesh's vertices, scaled or not. These read as
/// white in a base colour, which the mesh then tints, and are ignored with a warning elsewhere.
bool is_vertex_color(const Plugin& texture);

/// Whether the property of this name becomes a material's base colour.
bool is_base_color(const Plugin& owner, std::string_view name);

/// Reads each texture once. No value is negative, and failures are InputErrors.
class Textures {
public:
    explicit Textures(Inputs& scene_inputs) : inputs(scene_inputs) {}

    Inputs& inputs;

    /// Clamped to 1, with a warning.
    Textured<Rgb> reflectance(const Plugin& owner, std::string_view name, float absent);
    Textured<float> fraction(const Plugin& owner, std::string_view name, float absent);

    Textured<Rgb> emission(const Plugin& owner, std::string_view name);
    /// A colour counts by its luminance.
    Textured<float> number(const Plugin& owner, std::string_view name, float absent);
    /// Of a <texture> that need not have a name. Without an image if that is missing.
    Textured<float> number(const Plugin& texture);

    /// For what cannot vary over a surface. A texture is replaced by `absent`, with a warning.
    Rgb constant(const Plugin& owner, std::string_view name, Rgb absent,
                 Quantity quantity = Quantity::reflectance);

private:
    /// Empty for a texture that is missing or not supported.
    using Value = std::optional<Textured<Rgb>>;

    Textured<Rgb> lookup(const Plugin& owner, std::string_view name, Rgb absent, Quantity quantity);
    Value read(const Property& property, Quantity quantity);
    const Value& read(const Plugin& plugin, Quantity quantity);
    Value read_texture(const Plugin& texture, Quantity quantity);
    Value read_checkerboard(const Plugin& texture, Quantity quantity);
    Value read_scaled(const Plugin& texture, Quantity quantity);

    std::map<std::pair<const Plugin*, Quantity>, Value> cache_;
};

}  // namespace pluck::mitsuba
