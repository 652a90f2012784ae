// The pieces of a surface within which one triangle's front settles that of all the others.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/topology/face_graph.hpp"

namespace pluck::accel {

/// An edge at which a patch ends, and how often it runs up that edge less how often down.
struct RimEdge {
    std::uint32_t edge;
    int direction;
};

/// Faces that are joined by edges of just two faces, turned to agree with the first of them.
struct FacePatch {
    std::uint32_t faces = 0;
    double area = 0;
    Vec3d vector_area;
    /// The area that faced its way in the file, less that which did not.
    double agreement = 0;
    /// The faces' `Copies::net`, as seen from the patch, if it is the same for all.
    std::optional<int> net;
    bool repeated = true;      ///< Whether every face has copies.
    bool one_sided = false;    ///< As a Moebius strip is.
    bool is_copy = false;      ///< Of a polygon that an earlier patch cuts into other triangles.
    std::vector<RimEdge> rim;  ///< In ascending order. Empty for a closed patch.

    bool is_flat() const { return length(vector_area) >= (1 - 0x1p-20) * area; }
};

struct Patches {
    Patches(const Mesh& mesh, const FaceGraph& graph);

    std::vector<FacePatch> list;
    /// For each triangle, its patch or `no_index`, and 1 if it faces the patch's way or else -1.
    std::vector<std::uint32_t> patch_of;
    std::vector<std::int8_t> facing;

private:
    void grow_from(std::uint32_t seed, const Mesh& mesh, const FaceGraph& graph);
    void find_rims(const FaceGraph& graph);
    void merge_repeated_polygons();

    std::vector<std::uint32_t> pending_;
};

}  // namespace pluck::accel
