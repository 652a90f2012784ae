// If the answer for some half-spaces lies outside the next, the answer for all of them lies on its
// plane, where the problem has one dimension less (Seidel, 1991).
#include "proximity/depth/half_spaces.hpp"

#include <array>

namespace pluck::accel {
namespace {

// The whole space, a plane, a line or a point.
struct Flat {
    Vec3d shortest;
    std::array<Vec3d, 3> normals;  // orthonormal
    int normal_count = 0;
};

std::optional<Flat> cut_by(Flat flat, const HalfSpace& plane) {
    if (flat.normal_count == 3) return std::nullopt;
    Vec3d within = plane.normal;
    // The second pass removes the rounding of the first, which nearly parallel planes magnify.
    for (int pass = 0; pass < 2; ++pass) {
        for (const Vec3d& normal : flat.normals) within -= normal * dot(normal, within);
    }
    const double size = length(within);
    if (size < 0x1p-44) return std::nullopt;
    within = within / size;
    flat.shortest += within * ((plane.offset - dot(plane.normal, flat.shortest)) / size);
    flat.normals[flat.normal_count++] = within;
    return flat;
}

std::optional<Vec3d> shortest_on(const Flat& flat, std::span<const HalfSpace> half_spaces,
                                 double slack) {
    std::optional<Vec3d> shortest = flat.shortest;
    for (std::size_t i = 0; i < half_spaces.size() && shortest; ++i) {
        const HalfSpace& next = half_spaces[i];
        if (dot(next.normal, *shortest) >= next.offset - slack) continue;
        const std::optional<Flat> smaller = cut_by(flat, next);
        shortest = smaller ? shortest_on(*smaller, half_spaces.first(i), slack) : std::nullopt;
    }
    return shortest;
}

}  // namespace

std::optional<Vec3d> shortest_within(std::span<const HalfSpace> half_spaces, double slack) {
    return shortest_on({}, half_spaces, slack);
}

}  // namespace pluck::accel
