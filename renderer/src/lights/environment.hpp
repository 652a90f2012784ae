// The environment light, or sky: an infinite area light that is constant or an image.
#pragma once

#include <array>
#include <vector>

#include <pluck/scenes/scene.hpp>

#include "lights/direction_distribution.hpp"

namespace pluck::renderer {

template <class T>
struct Texel {
    T::Vector color;
};

struct EnvironmentLight {
    /// Its radiance, or the factor on its picture.
    Vec3f color;
    /// A picture by latitude and longitude, with `up` along its top edge and `-back` in its centre.
    std::vector<Texel<Scalar>> texels;
    int width = 0, height = 0;
    Vec3f right{1, 0, 0}, up{0, 1, 0}, back{0, 0, 1};

    bool black() const { return !(max_component(color) > 0); }

    /// Whether no part is much brighter than the mean.
    bool even() const;
};

/// Texels that are negative or not finite count as black.
EnvironmentLight make_environment_light(const Environment& environment);

/// The light that the sky sends through each cell of a grid about as fine as its picture.
DirectionGrid power_per_cell(const EnvironmentLight& sky);

/// The sky as a white surface reflects it when nothing is in the way, kept for six directions.
class Ambient {
public:
    Ambient() = default;
    explicit Ambient(const EnvironmentLight& sky);

    Vec3f facing(Vec3f normal) const {
        const Vec3f weights = normal * normal;
        return sides_[normal.x < 0] * weights.x + sides_[2 + (normal.y < 0)] * weights.y +
               sides_[4 + (normal.z < 0)] * weights.z;
    }

private:
    std::array<Vec3f, 6> sides_;
};

}  // namespace pluck::renderer
