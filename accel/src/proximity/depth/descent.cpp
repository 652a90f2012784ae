// B slides back towards where it was, by continuous collision, so it never passes through A. Each
// pair of triangles that stops it gives a plane to keep clear of, and it sets off again for the
// shortest move that clears them all. Planes reach beyond their triangles, so once B has arrived
// they are dropped and found anew. Compare PolyDepth (Je, Tang, Lee, Lee and Kim, 2012).
#include "proximity/depth/descent.hpp"

#include "proximity/depth/half_spaces.hpp"
#include "proximity/motion/separation.hpp"
#include "proximity/motion/sweep.hpp"

namespace pluck::accel {
namespace {

MotionResult first_obstacle(const Overlap& overlap, Vec3d from, Vec3d to) {
    const PairQuery& placed = overlap.placed;
    Path path{.start = placed.b_to_a(), .shift = to - from};
    path.start.translation += from;
    MotionQuery query(placed.mesh_a(), placed.mesh_b(), path, 0, overlap.clearance / 32);
    sweep(overlap.a.leaves.tree(), overlap.b.leaves.tree(), query);
    return query.first();
}

// The moves that leave the pair apart along its normal.
HalfSpace clear_of(const Overlap& overlap, const MotionResult& obstacle) {
    const Shadow a(overlap.placed.corners_a(obstacle.triangles.a), obstacle.normal);
    const Shadow b(overlap.placed.corners_b(obstacle.triangles.b), obstacle.normal);
    return {obstacle.normal, a.high - b.low + overlap.clearance};
}

Vec3d slide_back(const Overlap& overlap, Vec3d move) {
    constexpr std::size_t most_planes = 24;
    std::vector<HalfSpace> planes;
    while (planes.size() < most_planes) {
        const std::optional<Vec3d> target = shortest_within(planes, overlap.clearance / 8);
        if (!target) break;
        const MotionResult obstacle = first_obstacle(overlap, move, *target);
        if (!obstacle.collides) return *target;
        if (obstacle.time == 0) break;
        planes.push_back(clear_of(overlap, obstacle));
        // Stop where the new plane is still cleared.
        const Vec3d way = *target - move;
        const double room = dot(move, obstacle.normal) - planes.back().offset;
        const double closing = -dot(way, obstacle.normal);
        if (room > 0 && room < closing * obstacle.time) move += way * (room / closing);
    }
    return move;
}

// For where B has slipped into a solid through a hole in its surface.
Vec3d last_free(const Overlap& overlap, Vec3d free, Vec3d blocked) {
    while (length(blocked - free) > overlap.clearance) {
        const Vec3d middle = (free + blocked) / 2.0;
        (overlap.frees(middle) ? free : blocked) = middle;
    }
    return free;
}

}  // namespace

bool leaves_room(const Overlap& overlap, Vec3d move) {
    return overlap.frees(move) && !first_obstacle(overlap, move, move).collides;
}

Vec3d descend(const Overlap& overlap, Vec3d move) {
    // Far more than any but a made-up staircase takes.
    constexpr int most_rounds = 1000;
    for (int round = 0; round < most_rounds; ++round) {
        const Vec3d next = slide_back(overlap, move);
        const double gain = length(move) - length(next);
        if (gain <= 0) break;
        if (!overlap.frees(next)) return last_free(overlap, move, next);
        move = next;
        if (gain <= overlap.clearance) break;
    }
    return move;
}

}  // namespace pluck::accel
