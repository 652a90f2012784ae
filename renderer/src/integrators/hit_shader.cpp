#include "integrators/hit_shader.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pluck::renderer {

HitShader::HitShader(const World& world, const RenderOptions& options)
    : world_(world),
      whitted_(options.integrator == Integrator::whitted),
      uv_sets_(world.features().uv_sets) {
    if (whitted_ || options.guides) albedos_.resize(wave_size);
    if (world.features().bumps) perturbations_ = std::make_unique<Table<NormalPerturbation>>();
    if (!world.geometry().is_packed()) {
        packed_triangles_.resize(wave_size);
        packed_normals_.resize(wave_size);
    }
    if (world.materials().lobes() == 0) return;
    bsdfs_ = std::make_unique<BsdfTables>();
    bsdfs_->albedos = world.materials().albedos().cells();
}

Vertices HitShader::shade(Table<Path>& paths, std::span<const Hit> hits, int bounce) {
    const Geometry& geometry = world_.geometry();
    const bool prefetching = bounce > 0 && geometry.outgrows_cache();
    hit_rows_.clear();
    for (std::uint32_t row = 0; row < hits.size(); ++row)
        hit_rows_.add_if(static_cast<bool>(hits[row]), row);
    hits_ = std::span(located_).first(hit_rows_.rows().size());
    geometry.is_packed() ? locate_packed(hits) : locate_unpacked(hits, prefetching);
    choose_materials(paths, bounce);
    if (world_.features().absorption) absorb(paths);
    const Table<Path>& grouped = group(paths);

    list_rows();
    fetch_triangles(points_, geometry.is_packed() ? point_to_packed() : pack_hits(prefetching),
                    triangles_, uv_sets_.empty() ? nullptr : &uv_sets_[0].triangles);
    turn_normals();
    fetch_materials(points_, triangles_, world_.materials().all().data(), materials_, bsdfs_.get());
    apply_textures(grouped);
    compute_interactions(grouped, triangles_, materials_, perturbations_.get(), surfaces_);
    // Whitted's rays take rough glass for smooth, which loses nothing.
    if (bsdfs_) layer_bsdfs(grouped, !whitted_, surfaces_, *bsdfs_);
    return {grouped, surfaces_, bsdfs_.get(), bounce};
}

void HitShader::choose_materials(const Table<Path>& paths, int bounce) {
    if (world_.features().blends) draw_blend_samples(paths, bounce, keys_);
    for (ShadedHit& hit : hits_) {
        hit.emissive = world_.prepared_material(hit.material).emissive;
        if (!world_.prepared_material(hit.material).composite) continue;
        hit.material = world_.shading_material(hit.material, hit.point, paths[hit.row].direction,
                                               static_cast<float>(keys_[hit.row].value) * 0x1p-24f);
    }
}

// Beer and Lambert's law. A path that meets the inside of glass was in it, however it got there.
void HitShader::absorb(Table<Path>& paths) const {
    const MaterialSet& materials = world_.materials();
    for (const ShadedHit& hit : hits_) {
        Path<Scalar> path = paths[hit.row];
        const std::uint32_t medium =
            materials[hit.material].inside ? hit.material + 1 : path.medium;
        const Vec3f depth = materials.absorption(medium) * (hit.t - path.t_min);
        if (depth == Vec3f{}) continue;
        path.throughput =
            path.throughput * Vec3f{std::exp(-depth.x), std::exp(-depth.y), std::exp(-depth.z)};
        paths.set(hit.row, path);
    }
}

// A counting sort, so that a packet seldom runs lobes that only some of its lanes have, and none
// has idle lanes for paths that escaped.
const Table<Path>& HitShader::group(Table<Path>& paths) {
    const MaterialSet& materials = world_.materials();
    const auto escaped = static_cast<std::uint32_t>(materials.group_count());
    if (hits_.empty() || (escaped == 1 && hits_.size() == paths.size())) return paths;

    for (std::size_t row = 0; row < paths.size(); ++row) keys_.set(row, {escaped});
    for (const ShadedHit& hit : hits_) keys_.set(hit.row, {materials[hit.material].group});
    grouped_.clear();
    if (escaped == 1) {
        group_paths(paths, keys_, 0, grouped_);
    } else {
        group_ends_.assign(escaped, 0);
        for (const ShadedHit& hit : hits_) group_ends_[keys_[hit.row].value] = 1;
        for (std::uint32_t key = 0; key < escaped; ++key) {
            if (std::exchange(group_ends_[key], grouped_.size()))
                group_paths(paths, keys_, key, grouped_);
        }
        for (const ShadedHit& hit : hits_) sorted_[group_ends_[keys_[hit.row].value]++] = hit;
        hits_ = std::span(sorted_).first(hits_.size());
    }
    group_paths(paths, keys_, escaped, grouped_);
    return grouped_;
}

inline bool HitShader::is_varying(const ShadedHit& hit) const {
    return world_.prepared_material(hit.material).varying |
           world_.geometry().instance(hit.point).colored;
}

// The rows that need more than the stages do for all.
void HitShader::list_rows() {
    emitting_rows_.clear();
    varying_rows_.clear();
    turned_rows_.clear();
    for (std::uint32_t row = 0; row < hits_.size(); ++row) {
        const ShadedHit& hit = hits_[row];
        const Geometry::Instance& instance = world_.geometry().instance(hit.point);
        emitting_rows_.add_if(hit.emissive, row);
        varying_rows_.add_if(is_varying(hit), row);
        turned_rows_.add_if(instance.smooth & instance.rotated_or_scaled, row);
    }
}

Albedo HitShader::albedo(std::size_t row) const {
    const SurfaceInteraction<Scalar> surface = surfaces_[row];
    if (surface.lobes == 0) return {surface.diffuse, surface.diffuse};
    if (is_varying(hits_[row])) return albedos_[row];
    BsdfParams params = world_.prepared_material(hits_[row].material).constant;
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
