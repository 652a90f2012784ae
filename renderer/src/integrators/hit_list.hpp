// Finds the triangles and materials that a wave's paths hit, and groups the paths by their lobes.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "wavefront/row_list.hpp"
#include "world/world.hpp"

namespace pluck::renderer {

struct LocatedHit {
    SurfacePoint point;
    float t;
};

/// What a hit needs besides the stages that all go through.
namespace need {

/// It emits from some side.
inline constexpr std::uint32_t emission = 1 << 0;
/// It is varying, or has vertex colours.
inline constexpr std::uint32_t own_bsdf = 1 << 1;
/// Its normals are not in the world's frame.
inline constexpr std::uint32_t turned_normal = 1 << 2;

}  // namespace need

/// For one thread. Its rows are the first rows of the grouped paths; the other paths escaped.
class HitList {
public:
    explicit HitList(const World& world);

    /// Returns the paths in groups, and dims them by the glass that they came through.
    const Table<Path>& assign(Table<Path>& paths, std::span<const Hit> hits, int bounce);

    std::size_t size() const { return points_.size(); }
    const LocatedHit& operator[](std::size_t row) const { return located_[order_[row].value]; }
    const Table<HitPoint>& points() const { return points_; }
    PackedArrays packed() const;

private:
    void locate_packed(std::span<const Hit> hits);
    void locate_and_pack(std::span<const Hit> hits, bool prefetching);
    void set_material(std::uint32_t row, std::uint32_t material);
    void set_shading_material(std::uint32_t row, std::uint32_t material);
    void resolve_composites(const Table<Path>& paths, int bounce);
    void absorb(Table<Path>& paths) const;
    const Table<Path>& group(Table<Path>& paths);

    const World& world_;
    // By the rows of the paths as they came.
    RowList hit_rows_, composite_rows_;
    std::array<LocatedHit, wave_size> located_;
    std::array<HitPoint<Scalar>, wave_size> ungrouped_points_{};
    Table<PathKey> groups_, blend_samples_;
    /// Empty if the geometry has packed all its own.
    std::vector<PackedTriangle<Scalar>> packed_triangles_;
    std::vector<CornerNormals<Scalar>> packed_normals_;
    /// For each group, whether it may have been hit.
    std::vector<std::uint32_t> groups_met_;

    Table<Path> grouped_;
    Table<PathKey> order_;  ///< The row that each grouped path came from.
    Table<HitPoint> points_;
};

}  // namespace pluck::renderer
