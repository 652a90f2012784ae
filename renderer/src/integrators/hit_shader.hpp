// Turns a wave's hits into surfaces with BSDFs: finds their materials, groups them by their lobes,
// and fetches their triangles and textures.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include <pluck/renderer/options.hpp>

#include "integrators/stages.hpp"
#include "materials/albedo.hpp"
#include "wavefront/row_list.hpp"
#include "world/world.hpp"

namespace pluck::renderer {

struct ShadedHit {
    SurfacePoint point;
    float t;
    std::uint32_t material;  ///< The one that shades it.
    std::uint32_t row;       ///< Of its path, before they were grouped.
    bool emissive;
};

/// For one thread. What it returns lasts until the next `shade`.
class HitShader {
public:
    /// The options are resolved.
    HitShader(const World& world, const RenderOptions& options);

    /// Also dims the paths by the glass that they came through.
    Vertices shade(Table<Path>& paths, std::span<const Hit> hits, int bounce);

    /// Those of the first rows of the vertices. The other paths escaped.
    std::span<const ShadedHit> hits() const { return hits_; }

    /// The rows whose surface emits from some side.
    std::span<const std::uint32_t> emitting_rows() const { return emitting_rows_.rows(); }

    /// The radiance of the unlit surfaces.
    const Table<Contribution>& unlit() const { return unlit_; }

    /// For a row with a hit. Only the guides and Whitted's integrator have it.
    Albedo albedo(std::size_t row) const;

    /// Raises each alpha to at least this.
    void regularize(float alpha);

private:
    void choose_materials(const Table<Path>& paths, int bounce);
    void absorb(Table<Path>& paths) const;
    const Table<Path>& group(Table<Path>& paths);
    void list_rows();
    bool is_varying(const ShadedHit& hit) const;

    // In hit_triangles.cpp.
    void locate_packed(std::span<const Hit> hits);
    void locate_unpacked(std::span<const Hit> hits, bool prefetching);
    PackedArrays point_to_packed();
    PackedArrays pack_hits(bool prefetching);
    void turn_normals();

    // In hit_textures.cpp.
    void apply_textures(const Table<Path>& paths);
    void shade_varying(const Table<Path>& paths);
    void request_texels(std::size_t row);
    void apply_texels(const Table<Path>& paths, std::size_t row, const Rgba* fetched);

    const World& world_;
    bool whitted_;
    std::span<ShadedHit> hits_;
    std::array<ShadedHit, wave_size> located_, sorted_;
    RowList hit_rows_, emitting_rows_, varying_rows_, turned_rows_;
    std::vector<std::uint32_t> group_ends_;
    std::vector<Albedo> albedos_;  ///< Of the varying rows.
    Table<PathKey> keys_;
    Table<Path> grouped_;
    Table<HitPoint> points_;
    Table<HitTriangle> triangles_;
    Table<HitMaterial> materials_;
    Table<SurfaceInteraction> surfaces_;
    Table<Contribution> unlit_;
    // Empty unless the scene needs them.
    std::vector<PackedTriangle<Scalar>> packed_triangles_;
    std::vector<CornerNormals<Scalar>> packed_normals_;
    std::unique_ptr<BsdfTables> bsdfs_;
    std::unique_ptr<Table<NormalPerturbation>> perturbations_;
    std::vector<UvTables> uv_sets_;
    std::unique_ptr<TextureBatch> textures_;
};

}  // namespace pluck::renderer
