// Casting batches of rays in the world's coordinates, in double precision and on all threads.
//
// `RayTree`'s own calls take floats relative to its origin, and run on the calling thread. This is
// the way in for rays that come as doubles, however far from zero or from the mesh they start.
// Floats only rule triangles out. Whether a ray passes through a triangle, and on which side of it
// the ray starts, are decided exactly from the mesh's doubles; t, u and v are good to their
// rounding. A ray that lies in a triangle's plane misses it.
//
// A ray's answer depends neither on the threads, nor on the tree's options, nor on the other rays.
// Any number of threads may call these functions at once. They throw InputError for a tree over
// instances. Later releases may add members at the end of these structs, so read them by name.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include <pluck/accel/ray_tree.hpp>

namespace pluck {

/// The points `origin + t * direction` for t from `t_min` to `t_max`, both included, in the mesh's
/// coordinates, its origin included. The direction may have any length. A ray misses everything if
/// its direction is zero, if its origin or direction is not finite, or if a limit is NaN.
struct WorldRay {
    Vec3d origin, direction;
    double t_min = 0, t_max = std::numeric_limits<double>::infinity();
};

/// Where a ray meets a triangle, from either side, edges included. Default-constructed: a miss.
struct WorldHit {
    /// In units of the direction's length.
    double t = std::numeric_limits<double>::infinity();
    /// The point is `(1 - u - v) * a + u * b + v * c` for the triangle's corners a, b, c.
    double u = 0, v = 0;
    /// An index into `Mesh::triangles`, or `Hit::none` for a miss.
    std::uint32_t triangle = Hit::none;

    explicit operator bool() const { return triangle != Hit::none; }
    friend bool operator==(const WorldHit&, const WorldHit&) = default;
};

/// The nearest hit of each ray; of several at one t, that on the lowest triangle. Throws InputError
/// if the spans differ in size.
void cast_rays(const RayTree& tree, std::span<const WorldRay> rays, std::span<WorldHit> hits);

/// The hits of a batch of rays, one ray after another.
struct Crossings {
    std::vector<WorldHit> hits;
    /// Where each ray's hits start, and then where the last one's end.
    std::vector<std::size_t> starts{0};

    std::span<const WorldHit> of(std::size_t ray) const {
        return std::span(hits).subspan(starts[ray], starts[ray + 1] - starts[ray]);
    }
};

/// Every place where each ray crosses the surface, nearest first. A crossing in an edge or corner
/// that triangles share counts once. A ray that only touches one and stays on its side has no
/// crossing there, so a ray that starts and ends outside a closed mesh has an even number.
Crossings find_crossings(const RayTree& tree, std::span<const WorldRay> rays);

/// Where a hit lies on its triangle, in the world. It must not be a miss. See also `Mesh::normal`.
Vec3d hit_point(const Mesh& mesh, const WorldHit& hit);

}  // namespace pluck
