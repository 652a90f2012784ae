#include "rays/precise/copies.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <tuple>

#include "core/topology/patches.hpp"

namespace pluck::accel {
namespace {

struct SortedTriangle {
    std::array<std::array<double, 3>, 3> corners;
    std::uint32_t id;
    bool ascends;  // the same for two with these corners if they face the same way

    SortedTriangle(const Mesh& mesh, std::uint32_t triangle) : corners{}, id(triangle) {
        const auto [a, b, c] = mesh.precise_corners(triangle);
        corners = {{{a.x, a.y, a.z}, {b.x, b.y, b.z}, {c.x, c.y, c.z}}};
        ascends =
            ((corners[0] < corners[1]) ^ (corners[1] < corners[2])) == (corners[2] < corners[0]);
        std::ranges::sort(corners);
    }
};

}  // namespace

void TriangleCopies::drop_from(std::vector<std::uint32_t>& triangles) const {
    if (triangles.size() < 2) return;
    std::vector<SortedTriangle> sorted;
    sorted.reserve(triangles.size());
    for (const std::uint32_t id : triangles) sorted.emplace_back(mesh_, id);
    std::ranges::sort(sorted, [](const SortedTriangle& a, const SortedTriangle& b) {
        return std::tie(a.corners, a.id) < std::tie(b.corners, b.id);
    });
    triangles.clear();
    std::array<bool, 2> seen{};
    for (std::size_t first = 0, i = 0; i < sorted.size(); ++i) {
        if (sorted[i].corners != sorted[first].corners) {
            first = i;
            seen = {};
        }
        bool& is_copy = seen[sorted[i].ascends ? 1 : 0];
        if (!is_copy || is_in_wall(sorted[first].id)) triangles.push_back(sorted[i].id);
        is_copy = true;
    }
}

// A wall comes twice all over, and ends where the surfaces of its solids part.
bool TriangleCopies::is_in_wall(std::uint32_t triangle) const {
    std::call_once(walls_found_, [&] {
        const FaceGraph graph(mesh_);
        const Patches patches(mesh_, graph);
        std::vector<bool> is_wall;
        is_wall.reserve(patches.list.size());
        for (const FacePatch& patch : patches.list) {
            const auto is_open = [&](RimEdge rim) -> bool { return graph.is_open[rim.edge]; };
            is_wall.push_back(patch.repeated && !std::ranges::all_of(patch.rim, is_open));
        }
        for (const std::uint32_t patch : patches.patch_of)
            in_wall_.push_back(patch != no_index && is_wall[patch]);
    });
    return in_wall_[triangle];
}

}  // namespace pluck::accel
