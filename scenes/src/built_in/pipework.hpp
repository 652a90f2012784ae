// The pipes of the industrial plant: bundles that find their way through steel frames.
#pragma once

#include <span>

#include "built_in/scene_builder.hpp"

namespace pluck::scenes {

/// How finely pipes are meshed.
struct PipeDetail {
    int sides, bend_steps;

    /// Most of a larger budget goes into more pipes, and a little into rounder ones.
    explicit PipeDetail(double budget);

    double triangles(std::size_t bends) const {
        return 2.0 * sides * (1 + bends * (bend_steps + 1));
    }
};

/// A pipe through `corners`, with a rounded right-angled bend at each but the first and last.
void add_pipe(MeshBuilder& builder, std::span<const Vec3d> corners, double radius,
              const PipeDetail& detail);

/// Fills the zones, but for `hollow`, with bundles of parallel pipes that do not cross. All
/// coordinates are even numbers of metres.
void add_pipe_bundles(SceneBuilder& builder, std::span<const Box3d> zones, const Box3d& hollow,
                      double triangles);

}  // namespace pluck::scenes
