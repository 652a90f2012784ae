// A ray in doubles against triangles in doubles, with exact signs.
#pragma once

#include <array>
#include <optional>

#include <pluck/accel/world_rays.hpp>

#include "core/geometry/corners.hpp"
#include "rays/common/thick_ray.hpp"

namespace pluck::accel {

/// For each corner, its unscaled barycentric weight where the ray's line meets the plane. Zero
/// means exactly that the line meets that of the opposite edge.
struct EdgeWeights {
    std::array<double, 3> values;

    bool on_both_sides() const {
        const auto [a, b, c] = values;
        return (a < 0 || b < 0 || c < 0) && (a > 0 || b > 0 || c > 0);
    }
    int zeros() const { return (values[0] == 0) + (values[1] == 0) + (values[2] == 0); }
    /// Whether the triangle has no area, as the ray sees it.
    bool edge_on() const { return zeros() == 3; }
    double sum() const { return values[0] + values[1] + values[2]; }
};

/// Relative to a mesh's origin. Its direction is scaled by a power of two to about unit length, and
/// so is every t until `to_world`.
class PreciseRay {
public:
    PreciseRay(const WorldRay& ray, const Mesh& mesh);

    /// Holds all of the ray that can meet the mesh. Nothing if none of it can.
    const std::optional<ThickRay>& thick() const { return thick_; }

    /// A `t_max` for the thick ray that takes in `t`.
    float thick_limit(double t) const;

    double t_max() const { return t_max_; }

    EdgeWeights weights(const Corners& corners) const;

    /// A miss, or the hit on triangle `id`. All triangles that share the edge or corner which is
    /// hit give the same t.
    WorldHit intersect(const Corners& corners, const EdgeWeights& weights, std::uint32_t id) const;

    /// For a triangle that is hit: whether it still is when the ray is moved sideways by an
    /// infinitesimal step, which takes it off every edge. `side` is 1, or -1 for the opposite step.
    bool hits_when_nudged(const Corners& corners, const EdgeWeights& weights, int side) const;

    /// Two hits whose t differ by no more than this are at one place, for all that doubles show.
    double resolution(double t) const;

    WorldHit to_world(WorldHit hit) const;

private:
    void thicken(const Mesh& mesh);
    double distance_to_edge(Vec3d from, Vec3d to) const;
    double distance_to_face(const Corners& corners, const EdgeWeights& weights) const;
    double distance_to(const Corners& corners, const EdgeWeights& weights) const;

    Vec3d origin_, direction_;
    double t_min_ = 0, t_max_ = 0;
    int exponent_ = 0;
    int axis_ = 0;  // the direction's longest
    std::optional<ThickRay> thick_;
    double thick_start_ = 0;
};

}  // namespace pluck::accel
