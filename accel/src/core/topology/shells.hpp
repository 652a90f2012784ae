// Turning the triangles of a mesh so that they bound a solid, as far as its edges tell how.
#pragma once

#include <cstdint>
#include <vector>

#include "core/topology/face_graph.hpp"

namespace pluck::accel {

/// Patches that are joined at their rims, and turned so that those cancel.
struct Shell {
    /// Whether no rim is left. Such a shell is turned outward, and any other as most of it was.
    bool sealed = true;
    /// 1 if the file had every triangle as it is now, -1 if the other way, and 0 if it disagreed.
    int given = 0;
    /// The same, if three quarters of its area agreed.
    int mostly_given = 0;
    double area = 0;
    /// Of a shell that is not sealed, that of the cone from the middle of the mesh, with its sign.
    double volume = 0;

    /// Whether the volume is more than rounding, which is all that a two-sided sheet has.
    bool holds_space() const;
};

struct Shells {
    Shells(const Mesh& mesh, const FaceGraph& graph);

    std::vector<Shell> list;
    /// For each triangle, its shell, or `no_index` if it is a copy, a wall inside a solid, or has
    /// no edges.
    std::vector<std::uint32_t> shell_of;
    /// For each triangle, 1 if it faces its shell's way, -1 if not, and 0 if it has no shell.
    std::vector<std::int8_t> facing;
};

}  // namespace pluck::accel
