// Looks a wave's vertices up in a guiding field.
#pragma once

#include <array>

#include "guiding/field.hpp"

namespace pluck::renderer {

/// For one thread.
class PathGuide {
public:
    /// The same vertices, guided by the field. The first `hits` of them are on surfaces.
    Vertices guide(const Vertices& vertices, std::size_t hits, const GuidingField& field);

    /// One over the brightness expected of a sample's pixel, if its camera ray hit anything.
    float importance(std::size_t slot) const { return importances_[slot]; }

private:
    Table<GuidedVertex> guided_;
    std::array<CellKey, wave_size> keys_;
    std::array<std::uint32_t, wave_size> cells_;
    std::array<float, wave_size> importances_;
};

/// The one number by which guiding weighs a colour.
inline float channel_mean(Vec3f color) {
    return (color.x + color.y + color.z) * (1.f / 3);
}

/// Roughly the share of the light that a surface scatters. It errs on the high side.
float rough_albedo(const Vertices& vertices, std::size_t row);

}  // namespace pluck::renderer
