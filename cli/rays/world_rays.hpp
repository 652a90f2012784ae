// Rays in the world's coordinates and in double precision, for a tree that works in floats.
#pragma once

#include <cstdint>
#include <limits>
#include <span>

#include <pluck/accel/ray_tree.hpp>

namespace pluck::cli {

struct WorldRay {
    Vec3d origin, direction;
};

/// As `Hit`.
struct WorldHit {
    double t = std::numeric_limits<double>::infinity();
    double u = 0, v = 0;
    std::uint32_t triangle = Hit::none;
};

/// Traces on all threads. `tree` is over `mesh` alone, and the spans are of one size.
void cast_rays(const Mesh& mesh, const RayTree& tree, std::span<const WorldRay> rays,
               std::span<WorldHit> hits);

}  // namespace pluck::cli
