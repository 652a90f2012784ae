// Finding the vertices of a mesh that lie at one place.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <pluck/accel/mesh.hpp>

namespace pluck::accel {

inline constexpr std::uint32_t no_index = ~std::uint32_t{0};

/// How far apart an exporter's rounding may have put two copies of one corner.
double rounding_noise(const Mesh& mesh);

/// The mesh's triangles, with each vertex replaced by the first at the very same place.
std::vector<Triangle> welded_triangles(const Mesh& mesh);

/// Replaces each of `vertices` by an earlier one of them within `tolerance`, if there is one that
/// was not replaced itself. Returns whether any was.
bool weld_within(const Mesh& mesh, std::span<const std::uint32_t> vertices, double tolerance,
                 std::span<Triangle> triangles);

/// The first triangle of each set that is joined by corners.
std::vector<std::uint32_t> first_triangles_of_parts(const Mesh& mesh,
                                                    std::span<const Triangle> welded);

}  // namespace pluck::accel
