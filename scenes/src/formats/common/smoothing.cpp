#include "formats/common/smoothing.hpp"

#include <utility>

#include "formats/common/corner_table.hpp"

namespace pluck::scenes {
namespace {

/// The triangle's unit normal times its angle at each corner; zeros if it has no area.
std::array<Vec3f, 3> weighted_normals(Vec3d a, Vec3d b, Vec3d c) {
    const Vec3d normal = cross(b - a, c - a);
    const double twice_area = length(normal);
    if (twice_area == 0) return {};
    const auto at = [&](Vec3d u, Vec3d v) {
        return Vec3f(normal * (std::atan2(twice_area, dot(u, v)) / twice_area));
    };
    return {at(b - a, c - a), at(c - b, a - b), at(a - c, b - c)};
}

}  // namespace

void add_smooth_normals(RawMesh& raw) {
    const std::vector<std::uint32_t> groups = std::exchange(raw.smoothing_groups, {});
    if (groups.empty()) return;
    auto& [normals, indices] = raw.normals;
    indices.resize(raw.triangles.size(), no_indices);

    const std::size_t given = normals.size();
    CornerTable<std::uint32_t> table(raw.positions.size());
    for (std::size_t i = 0; i < groups.size(); ++i) {
        if (groups[i] == 0 || std::ranges::count(indices[i], no_index) == 0) continue;
        const auto [a, b, c] = raw.triangles[i];
        const auto shares = weighted_normals(raw.positions[a], raw.positions[b], raw.positions[c]);
        for (int corner = 0; corner < 3; ++corner) {
            if (indices[i][corner] != no_index) continue;
            const std::size_t index = given + table.vertex(raw.triangles[i][corner], groups[i]);
            if (index >= normals.size()) normals.resize(given + table.size());
            normals[index] += shares[corner];
            indices[i][corner] = static_cast<std::uint32_t>(index);
        }
    }
}

}  // namespace pluck::scenes
