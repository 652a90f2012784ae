// Looks a wave's vertices up in a guiding field.
#pragma once

#include <array>
#include <span>

#include "guiding/field.hpp"
#include "wavefront/work_items.hpp"

namespace pluck::renderer {

/// One over the brightness expected of a sample's pixel.
template <class T>
struct Importance {
    T::Real value;
};

/// The stage that fills in the first rows of `guided`, one for each of the vertices' cells. Those
/// must be readable to the end of a packet. `importances`, by slot, are read after the first
/// bounce.
void weigh_vertices(const Vertices& vertices, const GuidingField& field,
                    std::span<const std::uint32_t> cells, const Importance<Scalar>* importances,
                    Table<GuidedVertex>& guided);

/// For one thread.
class PathGuide {
public:
    /// The same vertices, guided by the field. The first `hits` of them are on surfaces.
    Vertices guide(const Vertices& vertices, std::size_t hits, const GuidingField& field);

    /// That of a sample, if its camera ray hit anything.
    float importance(std::size_t slot) const { return importances_[slot].value; }

private:
    Table<GuidedVertex> guided_;
    std::array<CellKey, wave_size> keys_;
    std::array<std::uint32_t, wave_size> cells_{};
    std::array<Importance<Scalar>, wave_size> importances_{};
};

/// The one number by which guiding weighs a colour.
inline float channel_mean(Vec3f color) {
    return (color.x + color.y + color.z) * (1.f / 3);
}

}  // namespace pluck::renderer
