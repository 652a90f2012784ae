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
    if (world.materials().lobes() == 0) return;
    bsdfs_ = std::make_unique<BsdfTables>();
    bsdfs_->albedos = world.materials().albedos().cells();
}

Vertices HitShader::shade(Table<Path>& paths, std::span<const Hit> hits, int bounce) {
    locate(paths, hits, bounce);
    if (world_.features().absorption) absorb(paths);
    const Table<Path>& grouped = group(paths);
    fetch_triangles(bounce > 0 && world_.geometry().outgrows_cache());
    apply_textures(grouped);
    compute_interactions(grouped, triangles_, perturbations_.get(), surfaces_);
    // Whitted's rays take rough glass for smooth, which loses nothing.
    if (bsdfs_) layer_bsdfs(grouped, !whitted_, surfaces_, *bsdfs_);
    return {grouped, surfaces_, bsdfs_.get(), bounce};
}

// Each loop is little more than loads and stores, so that the cache misses of many hits overlap.
void HitShader::locate(const Table<Path>& paths, std::span<const Hit> hits, int bounce) {
    std::size_t count = 0;
    for (std::uint32_t row = 0; row < hits.size(); ++row) {
        located_[count].row = row;
        count += static_cast<bool>(hits[row]);
    }
    hits_ = std::span(located_).first(count);

    const Geometry& geometry = world_.geometry();
    const bool prefetching = bounce > 0 && geometry.outgrows_cache();
    for (ShadedHit& hit : hits_) {
        hit.point = geometry.locate(hits[hit.row]);
        hit.t = hits[hit.row].t;
        if (prefetching) geometry.prefetch_triangle(hit.point);
    }

    if (world_.features().blends) draw_blend_samples(paths, bounce, keys_);
    for (ShadedHit& hit : hits_) {
        hit.material = world_.material_at(hit.point);
        hit.emissive = world_.prepared_material(hit.material).emissive;
        if (!world_.prepared_material(hit.material).composite) continue;
        hit.material = world_.shading_material(hit.point, paths[hit.row].direction,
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

void HitShader::fetch_triangles(bool prefetching) {
    // The rows that it takes for a prefetch to arrive.
    constexpr std::size_t lookahead = 8;
    const Geometry& geometry = world_.geometry();
    emitting_rows_.clear();
    varying_rows_.clear();
    triangles_.resize(hits_.size());
    for (std::uint32_t row = 0; row < hits_.size(); ++row) {
        if (prefetching && row + lookahead < hits_.size())
            geometry.prefetch_corners(hits_[row + lookahead].point);
        const SurfacePoint point = hits_[row].point;
        const PreparedMaterial& material = world_.prepared_material(hits_[row].material);
        const WorldTriangle triangle = geometry.world_triangle(point);
        const Vec3f normal = world_.smooth_normal(point);
        triangles_.set(row, {triangle.corner, triangle.edge1, triangle.edge2, triangle.front,
                             triangle.position_error, point.u, point.v, normal,
                             material.constant.diffuse, material.lobes});
        if (material.varying || !geometry.shape(point).colors.empty()) {
            varying_rows_.push_back(row);
            for (std::size_t set = 0; set < uv_sets_.size(); ++set)
                uv_sets_[set].triangles.set(row, uv_triangle(geometry.shape(point), point, set));
        } else if (material.lobes != 0) {
            set_bsdf(row, material.lobes, material.constant, normal);
        }
        if (hits_[row].emissive) emitting_rows_.push_back(row);
    }
}

void HitShader::set_bsdf(std::size_t row, std::uint32_t lobes, const BsdfParams& params,
                         Vec3f smooth_normal) {
    bsdfs_->set(row, lobes, params, smooth_normal);
    if (!albedos_.empty()) albedos_[row] = albedo_of(lobes, params);
}

Albedo HitShader::albedo(std::size_t row) const {
    const SurfaceInteraction<Scalar> surface = surfaces_[row];
    return surface.lobes == 0 ? Albedo{surface.diffuse, surface.diffuse} : albedos_[row];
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
