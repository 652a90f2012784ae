#include "formats/common/raw_mesh.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <utility>

#include <fmt/format.h>

#include <pluck/error.hpp>

#include "formats/common/corner_table.hpp"
#include "formats/common/smoothing.hpp"
#include "formats/common/triangulate.hpp"
#include "scene/normals.hpp"

namespace pluck::scenes {
namespace {

/// Cuts anew each polygon that its fan does not cover properly, in all lists of indices alike.
void recut_concave_polygons(RawMesh& raw) {
    std::vector<std::uint32_t> corners;
    const auto read_corners = [&](const Triangle* fan, std::size_t count) {
        corners.assign({fan[0][0], fan[0][1]});
        for (std::size_t i = 0; i + 2 < count; ++i) corners.push_back(fan[i][2]);
    };
    std::vector<Vec3d> outline;
    for (const auto [first, count] : raw.polygons) {
        read_corners(&raw.triangles[first], count);
        outline.clear();
        for (const std::uint32_t corner : corners) outline.push_back(raw.positions[corner]);
        if (fan_covers(outline)) continue;

        const std::vector<Triangle> cut = triangulate(outline);
        const auto recut = [&](std::span<Triangle> fan) {
            read_corners(fan.data(), fan.size() + 2);
            std::ranges::transform(cut, fan.begin(), [&](const Triangle& t) {
                return Triangle{corners[t[0]], corners[t[1]], corners[t[2]]};
            });
        };
        recut({&raw.triangles[first], cut.size()});
        for (auto* list : raw.index_lists()) {
            if (!list->empty()) recut({&(*list)[first], cut.size()});
        }
    }
    discard(raw.polygons);
}

/// Which normal, texture coordinates and colour a vertex has.
using VertexKey = std::array<std::uint32_t, 3>;

template <class T>
std::uint32_t index_at(const Attribute<T>& attribute, std::size_t triangle, int corner,
                       std::uint32_t position) {
    return attribute.indices.empty() ? position : attribute.indices[triangle][corner];
}

template <class T>
void gather(std::vector<T>& values, const CornerTable<VertexKey>& table, int slot, T absent) {
    if (values.empty()) return;
    std::vector<T> gathered;
    reserve_more(gathered, table.size());
    for (std::uint32_t vertex = 0; vertex < table.size(); ++vertex) {
        const std::uint32_t index = table.key(vertex)[slot];
        gathered.push_back(index < values.size() ? values[index] : absent);
    }
    discard(values);
    values = std::move(gathered);
}

/// Makes all attributes per position, by repeating at the end the positions that need two.
void split_at_seams(RawMesh& raw) {
    if (raw.normals.indices.empty() && raw.uvs.indices.empty() && raw.colors.indices.empty())
        return;
    CornerTable<VertexKey> table(raw.positions.size());
    for (std::size_t i = 0; i < raw.triangles.size(); ++i) {
        for (int corner = 0; corner < 3; ++corner) {
            std::uint32_t& vertex = raw.triangles[i][corner];
            const std::uint32_t position = vertex;
            vertex = table.vertex(position, {index_at(raw.normals, i, corner, position),
                                             index_at(raw.uvs, i, corner, position),
                                             index_at(raw.colors, i, corner, position)});
        }
    }
    for (auto* list : raw.index_lists()) discard(*list);
    table.repeat_positions(raw.positions);
    if (!raw.precise_positions.empty()) table.repeat_positions(raw.precise_positions);
    gather(raw.normals.values, table, 0, Vec3f{});
    gather(raw.uvs.values, table, 1, Uv{});
    gather(raw.colors.values, table, 2, Rgb{1, 1, 1});
    gather(raw.alphas, table, 2, 1.0f);
}

Uv from_top(Uv uv) {
    return std::isfinite(uv.u) && std::isfinite(uv.v) ? Uv{uv.u, 1 - uv.v} : Uv{};
}

/// As `Mesh::from_positions`, several times as fast: each vertex is looked at once, in order.
Mesh to_mesh(RawMesh& raw, bool keep_doubles) {
    std::vector<Vec3d>& positions = raw.positions;
    std::vector<std::uint8_t> is_used;
    reserve_more(is_used, positions.size());
    is_used.resize(positions.size());
    for (const auto [a, b, c] : raw.triangles) is_used[a] = is_used[b] = is_used[c] = 1;
    Box3d bounds;
    for (std::size_t i = 0; i < positions.size(); ++i) {
        if (is_used[i]) bounds.extend(positions[i]);
    }
    const Vec3d origin = Mesh::origin_for(bounds);
    std::vector<Vec3f> vertices;
    reserve_more(vertices, positions.size());
    for (const Vec3d& position : positions) vertices.push_back(Vec3f(position - origin));
    Mesh mesh(std::move(vertices), std::move(raw.triangles), origin);
    if (!keep_doubles) return mesh;
    if (!raw.precise_positions.empty()) positions = std::move(raw.precise_positions);
    for (Vec3d& position : positions) position -= origin;
    return mesh.with_doubles(std::move(positions));
}

}  // namespace

void fail_without_faces(const Source& source, std::uint64_t points) {
    if (points == 0) throw InputError(source.name + ": has no vertices and no faces");
    throw InputError(fmt::format(
        "{}: has no faces, only points or lines ({} vertices); Pluck needs triangles or polygons",
        source.name, points));
}

void RawMesh::color_triangles(std::size_t first, Rgb color, float alpha) {
    if (first == triangles.size()) return;
    if (colors.values.empty() || colors.values.back() != color || alphas.back() != alpha) {
        colors.values.push_back(color);
        alphas.push_back(alpha);
    }
    const auto index = static_cast<std::uint32_t>(colors.values.size() - 1);
    colors.indices.resize(first, no_indices);
    colors.indices.resize(triangles.size(), {index, index, index});
}

Rgb color_from_srgb(double red, double green, double blue, double white) {
    if (white == 1 && std::max({red, green, blue}) >= 2) white = 255;
    const auto linear = [&](double code) {
        return code > 0 ? srgb_to_linear(static_cast<float>(std::min(code / white, 1.0))) : 0;
    };
    return {linear(red), linear(green), linear(blue)};
}

Shape to_shape(RawMesh raw, const Source& source, LoadContext& context) {
    if (raw.triangles.empty()) fail_without_faces(source, raw.positions.size());
    for (auto* list : raw.index_lists()) {
        if (!list->empty()) list->resize(raw.triangles.size(), no_indices);
    }
    recut_concave_polygons(raw);
    add_smooth_normals(raw);
    const std::size_t positions = raw.positions.size();
    split_at_seams(raw);
    context.seam_vertices += raw.positions.size() - positions;
    for (Vec3f& normal : raw.normals.values) normal = unit_or_zero(Vec3d(normal));
    for (Uv& uv : raw.uvs.values) uv = from_top(uv);

    try {
        return {.mesh = to_mesh(raw, context.keep_doubles),
                .normals = std::move(raw.normals.values),
                .uvs = std::move(raw.uvs.values),
                .colors = std::move(raw.colors.values),
                .alphas = std::move(raw.alphas)};
    } catch (const InputError& error) {
        throw InputError(source.name + ": " + error.what());
    }
}

void set_materials(Shape& shape, std::vector<std::uint32_t> triangle_materials) {
    if (std::ranges::adjacent_find(triangle_materials, std::not_equal_to()) !=
        triangle_materials.end()) {
        shape.triangle_materials = std::move(triangle_materials);
    } else if (!triangle_materials.empty()) {
        shape.material = triangle_materials[0];
    }
}

Scene to_scene(RawMesh raw, const Source& source, LoadContext& context) {
    Scene scene;
    if (!raw.colors.values.empty()) scene.materials[0].base_color = {1, 1, 1};
    scene.add(to_shape(std::move(raw), source, context));
    return scene;
}

}  // namespace pluck::scenes
