#include "core/topology/weld.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "core/topology/disjoint_sets.hpp"

namespace pluck::accel {
namespace {

// A hash table with chains, of vertices by a point that stands for their place.
class VertexTable {
public:
    VertexTable(std::size_t vertices, std::size_t entries)
        : heads_(std::bit_ceil(entries + 1), no_index), next_(vertices) {}

    void add(Vec3d key, std::uint32_t vertex) {
        std::uint32_t& head = heads_[slot(key)];
        next_[vertex] = head;
        head = vertex;
    }

    template <class Matches>
    std::uint32_t find(Vec3d key, const Matches& matches) const {
        std::uint32_t vertex = heads_[slot(key)];
        while (vertex != no_index && !matches(vertex)) vertex = next_[vertex];
        return vertex;
    }

private:
    std::size_t slot(Vec3d key) const {
        std::uint64_t mixed = 0;
        for (const double value : {key.x, key.y, key.z}) {
            mixed ^= std::bit_cast<std::uint64_t>(value + 0.0);  // -0 becomes 0
            mixed = (mixed ^ mixed >> 32) * 0x9E3779B97F4A7C15;
        }
        return mixed >> 32 & (heads_.size() - 1);
    }

    std::vector<std::uint32_t> heads_, next_;
};

void renumber(std::span<Triangle> triangles, const std::vector<std::uint32_t>& replacements) {
    for (Triangle& triangle : triangles) {
        for (std::uint32_t& vertex : triangle) vertex = replacements[vertex];
    }
}

}  // namespace

double rounding_noise(const Mesh& mesh) {
    if (mesh.bounds().empty()) return 0;
    const Box3d box{Vec3d(mesh.bounds().lower), Vec3d(mesh.bounds().upper)};
    const double magnitude =
        max_component(max(abs(box.lower + mesh.origin()), abs(box.upper + mesh.origin())));
    // Eight roundings of a float, but far from zero no more than any model could have had.
    return std::min(0x1p-21 * magnitude, 0x1p-16 * max_component(box.size()));
}

std::vector<Triangle> welded_triangles(const Mesh& mesh) {
    std::vector<std::uint32_t> replacements(mesh.vertices().size());
    VertexTable table(replacements.size(), replacements.size());
    for (std::uint32_t vertex = 0; vertex < replacements.size(); ++vertex) {
        const Vec3d place = mesh.precise_vertex(vertex);
        const std::uint32_t earlier = table.find(
            place, [&](std::uint32_t other) { return mesh.precise_vertex(other) == place; });
        if (earlier == no_index) table.add(place, vertex);
        replacements[vertex] = std::min(earlier, vertex);
    }
    std::vector<Triangle> triangles(mesh.triangles().begin(), mesh.triangles().end());
    renumber(triangles, replacements);
    return triangles;
}

bool weld_within(const Mesh& mesh, std::span<const std::uint32_t> vertices, double tolerance,
                 std::span<Triangle> triangles) {
    if (vertices.empty() || tolerance == 0) return false;
    // Cells are wide enough that most searches stay in one, and are centred on zero.
    const auto cell_of = [&](Vec3d point) {
        const Vec3d scaled = point / (16 * tolerance);
        return Vec3d{std::round(scaled.x), std::round(scaled.y), std::round(scaled.z)};
    };
    std::vector<std::uint32_t> replacements(mesh.vertices().size());
    std::iota(replacements.begin(), replacements.end(), 0u);
    VertexTable table(replacements.size(), vertices.size());
    bool any = false;
    for (const std::uint32_t vertex : vertices) {
        const Vec3d place = mesh.precise_vertex(vertex), margin{tolerance, tolerance, tolerance};
        const Vec3d low = cell_of(place - margin), high = cell_of(place + margin);
        const auto is_near = [&](std::uint32_t other) {
            return length(mesh.precise_vertex(other) - place) <= tolerance;
        };
        const int straddled = (low.x != high.x) | (low.y != high.y) << 1 | (low.z != high.z) << 2;
        std::uint32_t earlier = no_index;
        for (int corner = 0; corner < 8 && earlier == no_index; ++corner) {
            if ((corner & ~straddled) != 0) continue;
            earlier = table.find({(corner & 1 ? high : low).x, (corner & 2 ? high : low).y,
                                  (corner & 4 ? high : low).z},
                                 is_near);
        }
        if (earlier == no_index) {
            table.add(cell_of(place), vertex);
        } else {
            replacements[vertex] = earlier;
            any = true;
        }
    }
    if (any) renumber(triangles, replacements);
    return any;
}

std::vector<std::uint32_t> first_triangles_of_parts(const Mesh& mesh,
                                                    std::span<const Triangle> welded) {
    DisjointSets parts(mesh.vertices().size());
    for (const auto& [a, b, c] : welded) {
        parts.join(b, a);
        parts.join(c, a);
    }
    std::vector<bool> seen(mesh.vertices().size());
    std::vector<std::uint32_t> firsts;
    for (std::uint32_t id = 0; id < welded.size(); ++id) {
        const std::uint32_t part = parts.find(welded[id][0]);
        if (!seen[part]) firsts.push_back(id);
        seen[part] = true;
    }
    return firsts;
}

}  // namespace pluck::accel
