#include "auto_setup/parts.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace pluck::renderer {
namespace {

constexpr std::uint32_t unassigned = 0xFFFFFFFF;

/// Union-find with path halving.
class DisjointSets {
public:
    explicit DisjointSets(std::size_t count) : parents_(count) {
        std::iota(parents_.begin(), parents_.end(), 0);
    }

    std::uint32_t find(std::uint32_t item) {
        while (parents_[item] != item) {
            parents_[item] = parents_[parents_[item]];
            item = parents_[item];
        }
        return item;
    }

    void join(std::uint32_t a, std::uint32_t b) {
        const std::uint32_t first = find(a), second = find(b);
        parents_[std::max(first, second)] = std::min(first, second);
    }

private:
    std::vector<std::uint32_t> parents_;
};

std::uint64_t hash_position(Vec3f position) {
    std::uint64_t hash = 0;
    for (int axis = 0; axis < 3; ++axis) {
        // Adding zero makes -0 into +0.
        hash = (hash + std::bit_cast<std::uint32_t>(position[axis] + 0.f)) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 32;
    }
    return hash;
}

/// Joins the vertices of each triangle, and the copies of a vertex that seams and creases make.
/// Those lie on open edges, so a ball is not welded to the middle of the floor that it touches.
DisjointSets connect_vertices(const Mesh& mesh) {
    const std::span<const Vec3f> vertices = mesh.vertices();
    DisjointSets sets(vertices.size());
    // Around a closed fan each neighbour is once the next corner and once the one before.
    std::vector<std::uint32_t> open_fan(vertices.size());
    for (const auto& [a, b, c] : mesh.triangles()) {
        sets.join(a, b);
        sets.join(a, c);
        open_fan[a] += b - c;
        open_fan[b] += c - a;
        open_fan[c] += a - b;
    }
    const std::size_t open = vertices.size() - std::ranges::count(open_fan, 0u);
    std::vector<std::uint32_t> table(std::bit_ceil(open + open / 2 + 1), unassigned);
    for (std::uint32_t vertex = 0; vertex < vertices.size(); ++vertex) {
        if (open_fan[vertex] == 0) continue;
        std::size_t slot = hash_position(vertices[vertex]) & (table.size() - 1);
        while (table[slot] != unassigned && vertices[table[slot]] != vertices[vertex]) {
            slot = (slot + 1) & (table.size() - 1);
        }
        if (table[slot] == unassigned) table[slot] = vertex;
        sets.join(table[slot], vertex);
    }
    return sets;
}

}  // namespace

void add_corners(const Box3f& box, std::vector<Vec3f>& points) {
    for (int corner = 0; corner < 8; ++corner) {
        points.push_back({(corner & 1 ? box.upper : box.lower).x,
                          (corner & 2 ? box.upper : box.lower).y,
                          (corner & 4 ? box.upper : box.lower).z});
    }
}

PartList::PartList(const World& world) : geometry_(world.geometry()) {
    if (!geometry_.merged()) {
        const Scene& scene = world.scene();
        for (std::uint32_t id = 0; id < scene.instances.size(); ++id) {
            const MeshInstance& instance = scene.instances[id];
            const auto count =
                static_cast<std::uint32_t>(scene.shapes[instance.mesh].mesh.triangles().size());
            if (count > 0) parts_.push_back({geometry_.bounds(instance), count, id});
        }
        return;
    }

    const Mesh& mesh = *geometry_.merged();
    DisjointSets sets = connect_vertices(mesh);
    vertex_parts_.assign(mesh.vertices().size(), unassigned);
    for (const Triangle& triangle : mesh.triangles()) {
        std::uint32_t& id = vertex_parts_[sets.find(triangle[0])];
        if (id == unassigned) {
            id = static_cast<std::uint32_t>(parts_.size());
            parts_.push_back({.id = id});
        }
        ++parts_[id].triangles;
        for (const std::uint32_t vertex : triangle) {
            vertex_parts_[vertex] = id;
            parts_[id].bounds.extend(mesh.vertices()[vertex]);
        }
    }

    // A counting sort, which moves each part's mark from its end to its start.
    std::uint32_t end = 0;
    for (const Part& part : parts_) starts_.push_back(end += part.triangles);
    triangles_.resize(end);
    while (end-- > 0) triangles_[--starts_[vertex_parts_[mesh.triangles()[end][0]]]] = end;
}

WorldTriangle PartList::triangle(const Part& part, std::uint32_t index) const {
    if (!geometry_.merged()) return geometry_.world_triangle({part.id, index, 0, 0});
    const auto [a, b, c] = geometry_.merged()->corners(triangles_[starts_[part.id] + index]);
    return {a, b - a, c - a, 1, 0};
}

std::vector<Vec3f> PartList::hull_points(std::span<const Part> parts) const {
    std::vector<Vec3f> points;
    if (!geometry_.merged()) {
        for (const Part& part : parts) add_corners(part.bounds, points);
        return points;
    }
    std::vector<bool> wanted(parts_.size());
    for (const Part& part : parts) wanted[part.id] = true;
    points.reserve(vertex_parts_.size());
    for (std::size_t vertex = 0; vertex < vertex_parts_.size(); ++vertex) {
        const std::uint32_t id = vertex_parts_[vertex];
        if (id != unassigned && wanted[id])
            points.push_back(geometry_.merged()->vertices()[vertex]);
    }
    return points;
}

}  // namespace pluck::renderer
