// Traces one round of the pilot paths that a guiding field is trained on.
#pragma once

#include <functional>
#include <vector>

#include "integrators/wave.hpp"

namespace pluck::renderer {

inline constexpr int most_pilot_rounds = 8;

/// The paths in a round. Each has twice as many as the one before.
constexpr std::size_t pilot_paths(int round) {
    return 4 * wave_size << round;
}

/// Suns start over 40 degrees wide for caustics, and shrink as the field learns to find them.
float caustic_spread(int round);

/// Means over pilot paths. Variances are relative to the brightness of each path's pixel.
struct PilotError {
    double variance = 0;
    /// With fireflies cut far lower, which makes it steady enough to compare.
    double bulk_variance = 0;
    double rays = 0;
};

struct PilotRound {
    std::vector<PilotVertex> vertices;
    PilotError guided, unguided;
};

/// Traces paths over the whole picture, guided by the field, on all threads. With `compare`, it
/// traces them unguided too. Once `stopped` says so, the round is left unfinished.
PilotRound trace_pilot_round(const RenderContext& context, const GuidingField& field, int round,
                             bool compare, const std::function<bool()>& stopped);

}  // namespace pluck::renderer
