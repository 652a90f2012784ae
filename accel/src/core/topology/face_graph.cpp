#include "core/topology/face_graph.hpp"

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

namespace pluck::accel {
namespace {

// Calls `visit` with each set of items that have the same vertex and key, in ascending order.
// Items whose vertex is `no_index` are left out. A counting sort by vertex leaves only short runs.
template <class VertexOf, class KeyOf, class Visit>
void for_each_group(std::size_t items, std::size_t vertices, const VertexOf& vertex_of,
                    const KeyOf& key_of, const Visit& visit) {
    std::vector<std::uint32_t> ends(vertices + 1);
    for (std::uint32_t item = 0; item < items; ++item) {
        if (const std::uint32_t vertex = vertex_of(item); vertex != no_index) ++ends[vertex + 1];
    }
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<std::uint32_t> sorted(ends.back());
    for (std::uint32_t item = 0; item < items; ++item) {
        if (const std::uint32_t vertex = vertex_of(item); vertex != no_index) {
            sorted[ends[vertex]++] = item;
        }
    }
    std::vector<std::pair<std::uint64_t, std::uint32_t>> run;
    for (std::size_t vertex = 0, begin = 0; vertex < vertices; begin = ends[vertex++]) {
        run.clear();
        for (std::size_t i = begin; i < ends[vertex]; ++i)
            run.emplace_back(key_of(sorted[i]), sorted[i]);
        std::sort(run.begin(), run.end());
        for (std::size_t first = 0, i = 0; i < run.size(); ++i) {
            sorted[begin + i] = run[i].second;
            if (i + 1 < run.size() && run[i + 1].first == run[i].first) continue;
            visit(std::span(sorted).subspan(begin + first, i + 1 - first));
            first = i + 1;
        }
    }
}

// Two triangles with the same corners face the same way if they agree on this.
bool ascends(const Triangle& t) {
    return (t[0] < t[1]) + (t[1] < t[2]) + (t[2] < t[0]) == 2;
}

}  // namespace

FaceGraph::FaceGraph(const Mesh& mesh) : welded(welded_triangles(mesh)) {
    const std::size_t vertices = mesh.vertices().size();
    find_faces(vertices);
    find_edges(vertices);

    // Only cracks are closed: parts that are whole stay apart, however near they come.
    std::vector<std::uint32_t> on_cracks;
    for (const auto [edge, half_edge] : junctions) {
        if (is_open[edge]) on_cracks.insert(on_cracks.end(), {from(half_edge), to(half_edge)});
    }
    std::ranges::sort(on_cracks);
    on_cracks.erase(std::unique(on_cracks.begin(), on_cracks.end()), on_cracks.end());
    joined_near_corners = weld_within(mesh, on_cracks, rounding_noise(mesh), welded);
    if (!joined_near_corners) return;
    find_faces(vertices);
    find_edges(vertices);
}

void FaceGraph::find_faces(std::size_t vertices) {
    copies.assign(welded.size(), {});
    repeated_triangles = 0;
    const auto lowest = [&](std::uint32_t id) {
        const auto [a, b, c] = welded[id];
        return a == b || b == c || c == a ? no_index : std::min({a, b, c});
    };
    const auto others = [&](std::uint32_t id) {
        const auto [a, b, c] = welded[id];
        const auto [low, high] = std::minmax({a, b, c});
        return std::uint64_t{high} << 32 | (a ^ b ^ c ^ low ^ high);
    };
    for_each_group(welded.size(), vertices, lowest, others,
                   [&](std::span<const std::uint32_t> ids) {
                       int net = 0;
                       for (const std::uint32_t id : ids)
                           net += ascends(welded[id]) == ascends(welded[ids[0]]) ? 1 : -1;
                       copies[ids[0]] = {true, ids.size() > 1,
                                         static_cast<std::int8_t>(std::clamp(net, -2, 2))};
                       repeated_triangles += ids.size() - 1;
                   });
}

void FaceGraph::find_edges(std::size_t vertices) {
    twins.assign(3 * welded.size(), no_index);
    junctions.clear();
    is_open.clear();
    const auto lower = [&](std::uint32_t half) {
        return copies[half / 3].is_face ? std::min(from(half), to(half)) : no_index;
    };
    const auto higher = [&](std::uint32_t half) { return std::max(from(half), to(half)); };
    for_each_group(twins.size(), vertices, lower, higher,
                   [&](std::span<const std::uint32_t> halves) {
                       if (halves.size() == 2) {
                           twins[halves[0]] = halves[1];
                           twins[halves[1]] = halves[0];
                           return;
                       }
                       for (const std::uint32_t half : halves) {
                           junctions.push_back({static_cast<std::uint32_t>(is_open.size()), half});
                       }
                       is_open.push_back(halves.size() == 1);
                   });
}

}  // namespace pluck::accel
