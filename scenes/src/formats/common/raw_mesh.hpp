// A mesh as files describe it: polygons whose corners index each attribute on its own.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <pluck/scenes/scene.hpp>

#include "formats/common/large_vector.hpp"
#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"

namespace pluck::scenes {

inline constexpr std::size_t max_vertices = 3 * Mesh::max_triangles;
inline constexpr std::size_t max_polygon_corners = 100'000;

inline constexpr const char* too_many_triangles =
    "there are more than the limit of 250 million triangles";
inline constexpr const char* too_many_vertices =
    "there are more than the limit of 750 million vertices";

/// The index of a corner that lacks an attribute.
inline constexpr std::uint32_t no_index = ~std::uint32_t{0};
inline constexpr Triangle no_indices{no_index, no_index, no_index};

inline bool is_coordinate(double value) {
    return std::abs(value) <= 1e18;
}

/// Appends a polygon as a fan of triangles around its first corner.
inline void append_fan(std::span<const std::uint32_t> corners, std::vector<Triangle>& triangles) {
    for (std::size_t i = 2; i < corners.size(); ++i) {
        reserve_more(triangles, 1);
        triangles.push_back({corners[0], corners[i - 1], corners[i]});
    }
}

template <class T>
struct Attribute {
    std::vector<T> values;
    /// Per triangle, indices into `values`; the last triangles may lack theirs. If there are none
    /// at all, the values are per position.
    std::vector<Triangle> indices;

    void add_face(std::size_t first_triangle, std::span<const std::uint32_t> corners) {
        indices.resize(first_triangle, no_indices);
        append_fan(corners, indices);
    }
};

struct RawMesh {
    /// A face of more than three corners, which is held as a fan until all positions are known.
    struct Polygon {
        std::uint32_t first_triangle, corners;
    };

    std::vector<Vec3d> positions;
    /// For the mesh's doubles, from a reader whose `positions` are not exact. Otherwise empty.
    std::vector<Vec3d> precise_positions;
    std::vector<Triangle> triangles;
    std::vector<Polygon> polygons;
    /// Of any length; those that are zero or not finite are ignored.
    Attribute<Vec3f> normals;
    /// With v upwards, as these formats have it.
    Attribute<Uv> uvs;
    /// Linear.
    Attribute<Rgb> colors;
    /// Empty, or one for each of `colors.values`.
    std::vector<float> alphas;
    /// Per triangle, or empty. Corners without a normal are smoothed within a group other than 0.
    std::vector<std::uint32_t> smoothing_groups;

    std::array<std::vector<Triangle>*, 3> index_lists() {
        return {&normals.indices, &uvs.indices, &colors.indices};
    }

    /// Why a face of so many corners cannot be added, or null if it can.
    const char* face_limit_error(std::size_t corners) const {
        if (corners > max_polygon_corners)
            return "a polygon has more than the limit of 100,000 corners";
        return triangles.size() + corners > Mesh::max_triangles + 2 ? too_many_triangles : nullptr;
    }

    /// Fewer than three corners add nothing.
    void add_face(std::span<const std::uint32_t> corners) {
        if (corners.size() > 3) {
            polygons.push_back({static_cast<std::uint32_t>(triangles.size()),
                                static_cast<std::uint32_t>(corners.size())});
        }
        append_fan(corners, triangles);
    }

    /// Gives the triangles from `first` on one colour and alpha.
    void color_triangles(std::size_t first, Rgb color, float alpha);
};

/// A linear colour from sRGB channels between 0 and `white`. Where that should be 1 but
/// a channel is far beyond, it is taken to be 255.
Rgb color_from_srgb(double red, double green, double blue, double white);

/// From 0xRRGGBB.
inline Rgb color_from_hex(std::uint32_t rgb) {
    return color_from_srgb(rgb >> 16, rgb >> 8 & 0xFF, rgb & 0xFF, 255);
}

[[noreturn]] void fail_without_faces(const Source& source, std::uint64_t points);

/// All its indices must be in range. Throws InputError if it has no triangles.
Shape to_shape(RawMesh raw, const Source& source, LoadContext& context);

/// From one for each triangle, or none. The list is kept only if they differ.
void set_materials(Shape& shape, std::vector<std::uint32_t> triangle_materials);

/// A scene of this one mesh. As `to_shape`.
Scene to_scene(RawMesh raw, const Source& source, LoadContext& context);

}  // namespace pluck::scenes
