#include "integrators/hit_shader.hpp"

#include <algorithm>

namespace pluck::renderer {

HitShader::HitShader(const World& world, const RenderOptions& options)
    : world_(world),
      whitted_(options.integrator == Integrator::whitted),
      hits_(world),
      uv_sets_(world.features().uv_sets) {
    if (whitted_ || options.guides) albedos_.resize(wave_size);
    if (world.features().bumps) perturbations_ = std::make_unique<Table<NormalPerturbation>>();
    if (world.materials().lobes() == 0) return;
    bsdfs_ = std::make_unique<BsdfTables>();
    bsdfs_->albedos = world.materials().albedos().cells();
}

Vertices HitShader::shade(Table<Path>& paths, std::span<const Hit> hits, int bounce) {
    const Table<Path>& grouped = hits_.assign(paths, hits, bounce);
    list_rows();
    fetch_triangles(hits_.points(), hits_.packed(), triangles_,
                    uv_sets_.empty() ? nullptr : &uv_sets_[0].triangles);
    turn_normals();
    fetch_materials(hits_.points(), triangles_, world_.materials().all().data(), materials_,
                    bsdfs_.get());
    apply_textures(grouped);
    compute_interactions(grouped, triangles_, materials_, perturbations_.get(), surfaces_);
    // Whitted's rays take rough glass for smooth, which loses nothing.
    if (bsdfs_) layer_bsdfs(grouped, !whitted_, surfaces_, *bsdfs_);
    return {grouped, surfaces_, bsdfs_.get(), bounce};
}

void HitShader::list_rows() {
    emitting_rows_.clear();
    varying_rows_.clear();
    turned_rows_.clear();
    for (std::uint32_t row = 0, count = hits_.size(); row < count; ++row) {
        const std::uint32_t needs = hits_.points()[row].needs;
        if (needs == 0) continue;
        if (needs & need::emission) emitting_rows_.push_back(row);
        if (needs & need::own_bsdf) varying_rows_.push_back(row);
        if (needs & need::turned_normal) turned_rows_.push_back(row);
    }
}

void HitShader::turn_normals() {
    for (const std::uint32_t row : turned_rows_) {
        HitTriangle<Scalar> triangle = triangles_[row];
        triangle.vertex_normal =
            world_.geometry().world_normal(hits_[row].point, triangle.vertex_normal);
        triangles_.set(row, triangle);
    }
}

Albedo HitShader::albedo(std::size_t row) const {
    const SurfaceInteraction<Scalar> surface = surfaces_[row];
    if (surface.lobes == 0) return {surface.diffuse, surface.diffuse};
    if (hits_.points()[row].needs & need::own_bsdf) return albedos_[row];
    BsdfParams params = material_in(row).constant;
    params.diffuse = materials_[row].diffuse;
    return albedo_of(surface.lobes, params);
}

void HitShader::regularize(float alpha) {
    for (std::size_t row = 0; row < hits_.size(); ++row) {
        const std::uint32_t lobes = surfaces_[row].lobes;
        if (lobes & lobe::specular) {
            SpecularParams<Scalar> specular = bsdfs_->specular[row];
            specular.alpha_x = std::max(specular.alpha_x, alpha);
            specular.alpha_y = std::max(specular.alpha_y, alpha);
            bsdfs_->specular.set(row, specular);
        }
        if (lobes & lobe::clearcoat) {
            ClearcoatParams<Scalar> coat = bsdfs_->clearcoat[row];
            coat.alpha = std::max(coat.alpha, alpha);
            bsdfs_->clearcoat.set(row, coat);
        }
    }
}

}  // namespace pluck::renderer
