#include "proximity/triangles/self_contact.hpp"

#include <algorithm>

#include "proximity/triangles/contact.hpp"

namespace pluck::accel {
namespace {

// No more than this share of a triangle's size is noise, so that small details keep their faults.
constexpr double most_noise = 0x1p-10;

struct EdgeLengths {
    double shortest, longest;

    explicit EdgeLengths(const Corners& t) {
        const auto [low, high] =
            std::minmax({length(t[1] - t[0]), length(t[2] - t[1]), length(t[0] - t[2])});
        shortest = low;
        longest = high;
    }
};

// Moves the corners of `b` that are within `reach` of one of `a`'s there, and counts them.
int snap_corners(const Corners& a, Corners& b, double reach) {
    int shared = 0;
    for (Vec3d& corner : b) {
        const auto match =
            std::ranges::find_if(a, [&](Vec3d p) { return length(p - corner) <= reach; });
        if (match == a.end()) continue;
        corner = *match;
        ++shared;
    }
    return shared;
}

}  // namespace

bool SelfContact::touch(const Corners& a, Corners b) const {
    // Allowing for noise only ever excuses a pair.
    if (tolerance_ == 0 && !triangles_touch_unshared(a, b)) return false;
    const EdgeLengths of_a(a), of_b(b);
    for (const EdgeLengths& edges : {of_a, of_b}) {
        if (edges.shortest <= std::min(noise_, most_noise * edges.longest)) return false;
    }
    const double noise = std::min(noise_, most_noise * std::min(of_a.longest, of_b.longest));
    // Within a quarter of an edge, no two corners can go to the same one.
    const double reach =
        std::min(tolerance_ > 0 ? tolerance_ : noise, std::min(of_a.shortest, of_b.shortest) / 4);
    if (snap_corners(a, b, reach) > 0) return triangles_touch_unshared(a, b);
    return tolerance_ == 0 || (has_area(a) && has_area(b) && triangles_within(a, b, tolerance_));
}

}  // namespace pluck::accel
