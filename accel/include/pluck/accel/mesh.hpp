// Triangle meshes: the geometry that every tree is built over.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include <pluck/accel/box.hpp>
#include <pluck/accel/vec.hpp>

namespace pluck {

/// Three vertex indices, counter-clockwise when seen from the front.
using Triangle = std::array<std::uint32_t, 3>;

/// An immutable set of triangles. Copies share their storage, and any thread may read one.
///
/// Vertices are floats relative to a double-precision origin, so that a small model far from zero
/// keeps its detail: vertex i lies at `origin() + Vec3d(vertices()[i])`. Triangles may be
/// degenerate, repeated or unconnected. A triangle's id is its index in `triangles()`.
///
/// Where floats cannot hold the coordinates it was given, a mesh may keep them as doubles too.
/// Proximity queries and `cast_rays` are settled on those; `RayTree`'s own calls use the floats.
class Mesh {
public:
    /// The most triangles in one mesh.
    static constexpr std::size_t max_triangles = 250'000'000;
    /// The largest coordinate relative to the origin; a product of two must fit a float.
    static constexpr float max_coordinate = 1e18f;

    /// A mesh with no triangles.
    Mesh();

    /// Throws InputError for an index out of range, a coordinate that is not finite, or a mesh
    /// beyond the limits above.
    Mesh(std::vector<Vec3f> vertices, std::vector<Triangle> triangles, Vec3d origin = {});

    /// Rounds `positions` to floats around `origin_for` their bounds, and keeps the doubles if that
    /// changes any. Throws as the constructor.
    static Mesh from_positions(std::span<const Vec3d> positions, std::vector<Triangle> triangles);

    /// The origin that suits geometry within `bounds`: zero unless it is far away for its size,
    /// and otherwise a round binary number nearby, so that exact coordinates stay exact.
    static Vec3d origin_for(const Box3d& bounds);

    // Copied rather than moved, so that no mesh is left pointing at storage it does not share.
    Mesh(const Mesh&) = default;
    Mesh& operator=(const Mesh&) = default;

    std::span<const Vec3f> vertices() const { return vertices_; }
    std::span<const Triangle> triangles() const { return triangles_; }
    Vec3d origin() const { return origin_; }

    /// The box around the triangles' floats, relative to the origin.
    const Box3f& bounds() const { return bounds_; }

    /// The corners of a triangle, relative to the origin. `triangle` must be in range.
    std::array<Vec3f, 3> corners(std::size_t triangle) const {
        const auto [a, b, c] = triangles_[triangle];
        return {vertices_[a], vertices_[b], vertices_[c]};
    }

    /// Whether the floats only approximate the vertices.
    bool has_doubles() const { return doubles_ != nullptr; }

    /// No corner is further than this from its floats. Zero unless the mesh `has_doubles`.
    double rounding_error() const { return rounding_error_; }

    /// A vertex at its full precision, relative to the origin. `vertex` must be in range.
    Vec3d precise_vertex(std::size_t vertex) const {
        return doubles_ ? doubles_[vertex] : Vec3d(vertices_[vertex]);
    }

    std::array<Vec3d, 3> precise_corners(std::size_t triangle) const {
        const auto [a, b, c] = triangles_[triangle];
        return {precise_vertex(a), precise_vertex(b), precise_vertex(c)};
    }

    /// A unit vector on a triangle's front side, or zero if it has no area.
    Vec3d normal(std::size_t triangle) const;

    /// The same floats, as the approximation of `vertices`, which are relative to the origin and
    /// are dropped if they add nothing. Throws InputError unless there is a finite one for each.
    Mesh with_doubles(std::vector<Vec3d> vertices) const;

    /// The floats alone, which saves 24 bytes a vertex once the original is gone.
    Mesh without_doubles() const;

    /// The mesh in other units: scaled about the world's zero. Throws InputError unless `factor` is
    /// positive and finite, and as the constructor.
    Mesh scaled(double factor) const;

private:
    std::shared_ptr<const void> storage_;
    std::shared_ptr<const Vec3d[]> doubles_;
    double rounding_error_ = 0;
    std::span<const Vec3f> vertices_;
    std::span<const Triangle> triangles_;
    Vec3d origin_;
    Box3f bounds_;
};

}  // namespace pluck
