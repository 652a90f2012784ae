// Follows a wave of pilot paths, to tell afterwards what each vertex contributed.
#pragma once

#include <array>
#include <vector>

#include "integrators/wave.hpp"

namespace pluck::renderer {

/// For one wave, whose vertices are guided.
class PathRecorder {
public:
    PathRecorder() { visits_.reserve(4 * wave_size); }

    // The path tracer calls these in turn at each bounce.
    void before_direct_light(Wave& wave, const Vertices& vertices);
    void after_direct_light(const Wave& wave, const Vertices& vertices);
    void after_scattering(const Table<Path>& next);

    /// Once the paths have ended, returns their vertices. To save memory, one is
    /// kept with a chance of about `density` times its contribution.
    std::vector<PilotVertex> finish(const Wave& wave, float density) const;

private:
    struct Visit {
        Vec3f position, normal, direction;
        std::uint32_t slot, light_group;
        float throughput, albedo, survival, light_probability;
        float diffuse_throughput;         ///< The throughput times the diffuse albedo.
        float diffuse_share;              ///< Of the BSDF, in that direction.
        float before_light, after_light;  ///< The sample's radiance so far.
        float unshadowed;  ///< What its light sample would add without shadows or roulette.
    };

    std::vector<Visit> visits_;
    std::size_t bounce_start_ = 0;
    std::array<std::uint32_t, wave_size> latest_;  ///< The visit of each slot.
};

}  // namespace pluck::renderer
