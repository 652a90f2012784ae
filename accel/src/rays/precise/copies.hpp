// Triangles that a file lists more than once, which a ray crosses only once.
#pragma once

#include <cstdint>
#include <mutex>
#include <vector>

#include <pluck/accel/mesh.hpp>

namespace pluck::accel {

/// Any number of threads may use it at once.
class TriangleCopies {
public:
    /// Refers to the mesh, which must outlive it.
    explicit TriangleCopies(const Mesh& mesh) : mesh_(mesh) {}

    /// Drops each triangle that has a lower one's corners and faces its way, unless they are in a
    /// wall between two solids, one of which is badly wound. Reorders the rest.
    void drop_from(std::vector<std::uint32_t>& triangles) const;

private:
    /// The first call takes time in proportion to the mesh.
    bool is_in_wall(std::uint32_t triangle) const;

    const Mesh& mesh_;
    mutable std::once_flag walls_found_;
    mutable std::vector<bool> in_wall_;
};

}  // namespace pluck::accel
