// Which triangles of a mesh meet at which edges.
#pragma once

#include <cstdint>
#include <vector>

#include "core/topology/weld.hpp"

namespace pluck::accel {

/// Of the triangles with the same three corners, the first is the face and stands for them all.
/// Half-edge `3 * t + i` runs from corner i of triangle t to the next.
struct FaceGraph {
    explicit FaceGraph(const Mesh& mesh);

    struct Copies {
        /// False for a later copy, and for a triangle with two corners at one place.
        bool is_face = false;
        bool repeated = false;
        /// The copies that face its way less those that do not, between -2 and 2.
        std::int8_t net = 0;
    };

    /// A half-edge on an edge that has one face, or more than two.
    struct Junction {
        std::uint32_t edge, half_edge;
    };

    /// 1 if the half-edge runs from the lower vertex to the higher, else -1.
    int direction(std::uint32_t half_edge) const {
        return from(half_edge) < to(half_edge) ? 1 : -1;
    }
    std::uint32_t from(std::uint32_t half_edge) const {
        return welded[half_edge / 3][half_edge % 3];
    }
    std::uint32_t to(std::uint32_t half_edge) const {
        return welded[half_edge / 3][(half_edge + 1) % 3];
    }

    std::vector<Triangle> welded;
    std::vector<Copies> copies;
    /// For each half-edge, the other on an edge of two faces, or `no_index`.
    std::vector<std::uint32_t> twins;
    std::vector<Junction> junctions;
    /// For each edge that the junctions count from 0, whether it has just one.
    std::vector<bool> is_open;
    std::uint64_t repeated_triangles = 0;
    /// Whether corners on open edges were joined that differ by rounding noise.
    bool joined_near_corners = false;

private:
    void find_faces(std::size_t vertices);
    void find_edges(std::size_t vertices);
};

}  // namespace pluck::accel
