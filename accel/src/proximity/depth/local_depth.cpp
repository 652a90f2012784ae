// The least move of all takes time in the sixth power of the triangles. This descends from several
// free moves instead, and keeps the shortest result.
#include "proximity/depth/local_depth.hpp"

#include <cmath>
#include <numbers>

#include "proximity/depth/descent.hpp"
#include "proximity/depth/push_out.hpp"

namespace pluck::accel {
namespace {

// Evenly spread on a Fibonacci spiral, and in no plane that models favour.
Vec3d spiral_direction(int index, int count) {
    const double z = 1 - (2 * index + 1.0) / count, radius = std::sqrt(1 - z * z);
    const double angle = (index + 0.3) * 2 * std::numbers::pi / std::numbers::phi;
    return {radius * std::cos(angle), radius * std::sin(angle), z};
}

// Machined parts leave room along their own axes, so those are tried too.
std::vector<Vec3d> probe_directions(const Transform& b_to_a) {
    constexpr int spread = 32;
    std::vector<Vec3d> directions;
    for (const Transform& frame : {Transform{}, b_to_a}) {
        for (const Vec3d& axis : {frame.x, frame.y, frame.z}) {
            directions.insert(directions.end(), {axis, -axis});
        }
    }
    for (int i = 0; i < spread; ++i) directions.push_back(spiral_direction(i, spread));
    return directions;
}

// Looks into hollows and between shells, which no descent from outside reaches.
std::optional<Vec3d> probe_for_shorter(const Overlap& overlap, double limit) {
    const std::vector<Vec3d> directions = probe_directions(overlap.placed.b_to_a());
    for (const double share : {0.02, 0.06, 0.13, 0.24, 0.37, 0.51, 0.64, 0.77, 0.88, 0.97}) {
        for (const Vec3d& direction : directions) {
            const Vec3d move = direction * (share * limit);
            if (leaves_room(overlap, move)) return descend(overlap, move);
        }
    }
    return std::nullopt;
}

// Aligned meshes can leave a descent on the very brink of a drop, which a step aside shows.
std::optional<Vec3d> step_off_ridge(const Overlap& overlap, Vec3d move) {
    constexpr int sides = 6;
    for (int i = 0; i < sides; ++i) {
        const Vec3d aside =
            move + (move * 2.0 + spiral_direction(i, sides) * length(move)) * 0x1p-16;
        if (!leaves_room(overlap, aside)) continue;
        const Vec3d lower = descend(overlap, aside);
        if (length(lower) < length(move) - 4 * overlap.clearance) return lower;
    }
    return std::nullopt;
}

}  // namespace

Vec3d local_depth(const Overlap& overlap, Vec3d hull_move) {
    Vec3d best = descend(overlap, hull_move);
    if (const std::optional<Vec3d> pushed = push_out(overlap, 2 * length(best))) {
        const Vec3d lower = descend(overlap, *pushed);
        if (length(lower) < length(best)) best = lower;
    }
    constexpr int most_restarts = 32;
    for (int restart = 0; restart < most_restarts; ++restart) {
        // Meshes that merely touch have nothing to gain but the clearance.
        if (length(best) <= 16 * overlap.clearance) break;
        std::optional<Vec3d> shorter = probe_for_shorter(overlap, length(best));
        if (!shorter) shorter = step_off_ridge(overlap, best);
        if (!shorter) break;
        best = *shorter;
    }
    return best;
}

}  // namespace pluck::accel
