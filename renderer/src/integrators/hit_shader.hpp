// Turns a wave's hits into surfaces with BSDFs: fetches their triangles, materials and textures.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include <pluck/renderer/options.hpp>

#include "integrators/hit_list.hpp"
#include "integrators/stages.hpp"
#include "materials/albedo.hpp"
#include "world/world.hpp"

namespace pluck::renderer {

/// For one thread. What it returns lasts until the next `shade`.
class HitShader {
public:
    /// The options are resolved.
    HitShader(const World& world, const RenderOptions& options);

    /// Also dims the paths by the glass that they came through.
    Vertices shade(Table<Path>& paths, std::span<const Hit> hits, int bounce);

    /// Those of the first rows of the vertices. The other paths escaped.
    const HitList& hits() const { return hits_; }

    /// The rows whose surface emits from some side.
    std::span<const std::uint32_t> emitting_rows() const { return emitting_rows_; }

    /// The radiance of the unlit surfaces.
    const Table<Contribution>& unlit() const { return unlit_; }

    /// For a row with a hit. Only the guides and Whitted's integrator have it.
    Albedo albedo(std::size_t row) const;

    /// Raises each alpha to at least this.
    void regularize(float alpha);

private:
    const PreparedMaterial& material_in(std::size_t row) const {
        return world_.prepared_material(hits_.points()[row].material);
    }
    void list_rows();
    void turn_normals();

    // In hit_textures.cpp.
    void apply_textures(const Table<Path>& paths);
    void shade_varying(const Table<Path>& paths);
    void request_texels(std::size_t row);
    void apply_texels(const Table<Path>& paths, std::size_t row, const Rgba* fetched);

    const World& world_;
    bool whitted_;
    HitList hits_;
    std::vector<std::uint32_t> emitting_rows_, varying_rows_, turned_rows_;
    std::vector<Albedo> albedos_;  ///< Of the varying rows.
    Table<HitTriangle> triangles_;
    Table<HitMaterial> materials_;
    Table<SurfaceInteraction> surfaces_;
    Table<Contribution> unlit_;
    // Empty unless the scene needs them.
    std::unique_ptr<BsdfTables> bsdfs_;
    std::unique_ptr<Table<NormalPerturbation>> perturbations_;
    std::vector<UvTables> uv_sets_;
    std::unique_ptr<TextureBatch> textures_;
};

}  // namespace pluck::renderer
