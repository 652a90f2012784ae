// Simple surfaces. Neighbouring triangles share their vertices, and fronts face outwards.
//
//     MeshBuilder builder;
//     add_sphere(builder, {0, 0, 0}, 1, 16);
//     const Mesh ball = builder.take_mesh();
#pragma once

#include <functional>
#include <numbers>
#include <span>

#include <pluck/internal/mesh_builder.hpp>

namespace pluck::scenes {

inline constexpr double full_turn = 2 * std::numbers::pi;

/// A right-handed rotation about `axis`, in radians.
Transform rotation_about(Vec3d axis, double angle);

/// Some unit vector at right angles to `direction`.
Vec3d perpendicular(Vec3d direction);

/// Two flat triangles. The corners run counter-clockwise when seen from the front.
void add_quad(MeshBuilder& builder, Vec3d a, Vec3d b, Vec3d c, Vec3d d);

/// Twelve flat triangles.
void add_box(MeshBuilder& builder, const Box3d& box, const Transform& transform = {});

/// An icosahedron with each edge cut in `frequency` parts: 20 * frequency^2 triangles.
void add_sphere(MeshBuilder& builder, Vec3d center, double radius, int frequency);

/// Cells along u and v, and whether the surface joins up with itself in that direction.
struct Grid {
    int columns = 1, rows = 1;
    bool closed_u = false, closed_v = false;
};

/// 2 * columns * rows triangles over u and v from 0 to 1, such as a height field. The front is the
/// side of cross(d/du, d/dv). `point` is called from many threads.
void add_grid(MeshBuilder& builder, const Grid& grid,
              const std::function<Vec3d(double u, double v)>& point);

/// A ring about the y axis: 2 * segments * sides triangles.
void add_torus(MeshBuilder& builder, double ring_radius, double tube_radius, int segments,
               int sides);

struct TubePoint {
    Vec3d center;
    double radius = 1;
};

enum class TubeEnds { open, capped, joined };

/// A tube through two or more points, no two neighbours equal: 2 * sides triangles from each point
/// to the next, and `sides` for a cap. With `joined`, the last point leads back to the first.
void add_tube(MeshBuilder& builder, std::span<const TubePoint> path, int sides, TubeEnds ends);

/// A copy of `mesh`, scaled to fit `target` and standing in the middle of its floor. It is shaded
/// smooth but for its creases. Throws InputError if it has no extent.
void add_fitted_mesh(MeshBuilder& builder, const Mesh& mesh, const Box3d& target);

}  // namespace pluck::scenes
