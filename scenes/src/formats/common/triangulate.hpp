// Cutting polygons into triangles.
#pragma once

#include <span>
#include <vector>

#include <pluck/accel/mesh.hpp>

namespace pluck::scenes {

/// Whether the fan around the first corner covers the polygon once: none of it faces backwards.
bool fan_covers(std::span<const Vec3d> outline);

/// n - 2 triangles for n corners, as indices into `outline`, wound as it is. They cover exactly a
/// flat polygon that may touch itself but does not cross itself.
std::vector<Triangle> triangulate(std::span<const Vec3d> outline);

}  // namespace pluck::scenes
