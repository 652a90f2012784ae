// The shapes of a scene, each from a mesh, a material and the flags of a <shape>.
#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>

#include "formats/mitsuba/analytic_shapes.hpp"
#include "formats/mitsuba/material_table.hpp"
#include "formats/mitsuba/mesh_files.hpp"

namespace pluck::mitsuba {

/// <shape>s that differ only in their place are instances of one. Failures are InputErrors.
class ShapeTable {
public:
    /// Circles are cut into `segments`, which is a multiple of 4.
    ShapeTable(Inputs& inputs, MaterialTable& materials, int segments, std::vector<Shape>& shapes)
        : inputs_(inputs),
          materials_(materials),
          files_(inputs),
          segments_(segments),
          shapes_(shapes) {}

    /// For any shape but groups and instances. Empty, with a warning, if it is not supported.
    std::optional<MeshInstance> place(const Plugin& shape);

private:
    enum class Normals { as_given, flat, smoothed };

    struct Variant {
        const SourceMesh* source = nullptr;
        std::uint32_t material = 0;
        /// Set if the mesh has several materials, which are then this shape's alone.
        const Plugin* owner = nullptr;
        Normals normals = Normals::as_given;
        /// For smoothed normals: the placement's linear part, unless that keeps angles.
        std::array<double, 9> stretch{1, 0, 0, 0, 1, 0, 0, 0, 1};
        bool is_turned_over = false, flips_v = false, keeps_colors = false;

        friend auto operator<=>(const Variant&, const Variant&) = default;
    };

    MeshInstance place_analytic(const Plugin& shape, AnalyticShape kind);
    MeshInstance place_file(const Plugin& shape);
    std::uint32_t index_of(const Plugin& shape, Variant variant);
    void assign_file_materials(const Plugin& owner, const SourceMesh& source, Shape& shape);

    Inputs& inputs_;
    MaterialTable& materials_;
    MeshFiles files_;
    int segments_;
    std::vector<Shape>& shapes_;
    std::map<std::pair<AnalyticShape, bool>, SourceMesh> analytic_;
    std::map<Variant, std::uint32_t> indices_;
    std::size_t stored_triangles_ = 0;
};

}  // namespace pluck::mitsuba
