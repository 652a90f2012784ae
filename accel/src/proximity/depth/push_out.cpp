// Each round finds where the overlap is deepest, demands that this place come out by its nearest
// way, and takes the shortest move that meets all such demands so far.
#include "proximity/depth/push_out.hpp"

#include <algorithm>
#include <limits>

#include "proximity/depth/descent.hpp"
#include "proximity/depth/half_spaces.hpp"
#include "proximity/motion/separation.hpp"
#include "proximity/wide/layout/wide_proximity_bvh.hpp"

namespace pluck::accel {
namespace {

// A further move of B along a unit vector.
struct Push {
    Vec3d normal;
    double depth = -1;
};

Push deeper(const Push& a, const Push& b) {
    return b.depth > a.depth ? b : a;
}

// The least that parts two triangles which touch.
Push parting_push(const Corners& a, const Corners& b) {
    std::optional<Push> least;
    const auto offer = [&](Vec3d axis) {
        if (axis == Vec3d{}) return;
        for (const Vec3d& normal : {axis, -axis}) {
            const double depth = Shadow(a, normal).high - Shadow(b, normal).low;
            if (!least || depth < least->depth) least = {normal, depth};
        }
    };
    offer(face_normal(a));
    offer(face_normal(b));
    for (const Vec3d& edge_a : edges_of(a)) {
        for (const Vec3d& edge_b : edges_of(b)) offer(unit_or_zero(common_normal(edge_a, edge_b)));
    }
    return least.value_or(Push{});
}

// Of some triangles of `visitor`, and others from all over it: the way out of `host` for the point
// that lies deepest in it, in the host's frame.
Push deepest_sample(const Overlap::Body& host, const Overlap::Body& visitor,
                    const Transform& to_host, std::vector<std::uint32_t> triangles) {
    if (!host.solid) return {};
    constexpr std::size_t spread = 48;
    const std::size_t count = visitor.mesh.triangles().size();
    for (std::size_t i = 0; i < spread; ++i) triangles.push_back(i * count / spread);
    std::ranges::sort(triangles);
    triangles.erase(std::unique(triangles.begin(), triangles.end()), triangles.end());

    Push deepest;
    for (const std::uint32_t id : triangles) {
        const auto [p, q, r] = visitor.mesh.precise_corners(id);
        for (const Vec3d& sample :
             {p, q, r, (p + q) / 2.0, (q + r) / 2.0, (r + p) / 2.0, (p + q + r) / 3.0}) {
            const Vec3d point = to_host.point(sample);
            if (!host.solid->locate(point).inside) continue;
            ClosestPoint exit;
            WideProximityBvh::closest_points(host.leaves, {&point, 1},
                                             std::numeric_limits<double>::infinity(), {&exit, 1});
            deepest = deeper(deepest, {unit_or_zero(exit.point - point), exit.distance});
        }
    }
    return deepest;
}

Push deepest_push(const Overlap& overlap, Vec3d move) {
    Transform b_to_a = overlap.placed.b_to_a(), a_to_b = overlap.placed.a_to_b();
    b_to_a.translation += move;
    a_to_b.translation -= a_to_b.vector(move);

    Push of_pairs;
    std::vector<std::uint32_t> crossing_a, crossing_b;
    for (const TrianglePair pair : overlap.contacts(move)) {
        Corners b = overlap.placed.corners_b(pair.b);
        for (Vec3d& corner : b) corner += move;
        of_pairs = deeper(of_pairs, parting_push(overlap.placed.corners_a(pair.a), b));
        crossing_a.push_back(pair.a);
        crossing_b.push_back(pair.b);
    }
    const Push out_of_a = deepest_sample(overlap.a, overlap.b, b_to_a, std::move(crossing_b));
    const Push out_of_b = deepest_sample(overlap.b, overlap.a, a_to_b, std::move(crossing_a));
    const Push of_samples = deeper(out_of_a, {-b_to_a.vector(out_of_b.normal), out_of_b.depth});
    // Parting two triangles may only slide them on to their neighbours. But samples miss edges that
    // cross, and surfaces that hold nothing.
    const bool sampled = of_samples.depth > std::max(of_pairs.depth / 8, overlap.clearance);
    return sampled ? of_samples : of_pairs;
}

}  // namespace

std::optional<Vec3d> push_out(const Overlap& overlap, double limit) {
    constexpr int most_rounds = 24;
    std::vector<HalfSpace> demands;
    Vec3d move;
    for (int round = 0; round < most_rounds; ++round) {
        const auto [normal, depth] = deepest_push(overlap, move);
        if (normal == Vec3d{}) break;
        demands.push_back({normal, dot(move, normal) + depth + overlap.clearance});
        std::optional<Vec3d> next;
        while (!(next = shortest_within(demands, overlap.clearance / 8))) {
            demands.erase(demands.begin());
        }
        if (length(*next) >= limit) break;
        move = *next;
        if (leaves_room(overlap, move)) return move;
    }
    return std::nullopt;
}

}  // namespace pluck::accel
