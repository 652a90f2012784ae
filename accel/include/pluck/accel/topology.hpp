// How the triangles of a mesh hang together.
#pragma once

#include <cstdint>
#include <optional>

#include <pluck/accel/mesh.hpp>

namespace pluck {

/// Corners at the same place count as one, so the mesh need not be welded; so do those on open
/// edges that differ only by rounding noise. Triangles that repeat another's corners count once,
/// and those with two corners at one place have no edges. Later releases may add members.
struct Topology {
    /// Whether there are triangles, and no edge is open.
    bool closed = false;
    /// Whether neighbouring triangles agree on their front, which may face in or out.
    bool consistently_wound = true;
    std::uint64_t open_edges = 0;          ///< Those of one triangle only.
    std::uint64_t non_manifold_edges = 0;  ///< Those of more than two.
    std::uint64_t repeated_triangles = 0;  ///< Copies of an earlier one, facing either way.
    std::uint64_t parts = 0;               ///< Sets of triangles that are joined by corners.
    /// Of the space that is `inside`, however the triangles face; where parts overlap, each counts.
    /// Nothing unless the mesh is closed and has two sides.
    std::optional<double> volume;
    /// Whether corners that differ by rounding noise were joined. Rays can pass between those.
    bool joined_near_corners = false;
};

/// Takes time in proportion to the triangles. Any number of threads may call it at once.
Topology topology_of(const Mesh& mesh);

}  // namespace pluck
