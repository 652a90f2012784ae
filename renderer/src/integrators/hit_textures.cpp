// The part of HitShader for surfaces that vary from point to point.
#include "integrators/hit_shader.hpp"
#include "world/tangent_space.hpp"

namespace pluck::renderer {

void HitShader::apply_textures(const Table<Path>& paths) {
    unlit_.clear();
    if (perturbations_) perturbations_->reset(hits_.size());
    if (uv_sets_.empty() && varying_rows_.empty()) return;
    if (!textures_) textures_ = std::make_unique<TextureBatch>();
    for (std::size_t set = 1; set < uv_sets_.size(); ++set) {
        for (const std::uint32_t row : varying_rows_) {
            const SurfacePoint point = hits_[row].point;
            uv_sets_[set].triangles.set(row,
                                        uv_triangle(world_.geometry().shape(point), point, set));
        }
    }
    for (UvTables& set : uv_sets_)
        compute_footprints(paths, triangles_, set.triangles, set.footprints);
    if (!uv_sets_.empty()) {
        request_diffuse_maps(materials_, uv_sets_[0].footprints, *textures_);
        fetch_texels(world_.materials().textures(), *textures_);
        apply_diffuse_maps(hits_.points(), world_.materials().all().data(), *textures_, materials_);
    }
    shade_varying(paths);
}

void HitShader::shade_varying(const Table<Path>& paths) {
    // About as many as have their addresses and results stay in the first-level cache.
    constexpr std::size_t lookups_per_batch = 256;
    for (std::size_t first = 0, end = 0; first < varying_rows_.size();) {
        textures_->lookups.clear();
        while (end < varying_rows_.size() && textures_->lookups.size() < lookups_per_batch)
            request_texels(varying_rows_[end++]);
        fetch_texels(world_.materials().textures(), *textures_);
        for (const Rgba* texels = textures_->results.data(); first < end; ++first) {
            const std::size_t row = varying_rows_[first];
            apply_texels(paths, row, texels);
            texels += material_in(row).lookups.size();
        }
    }
}

[[gnu::always_inline]] inline void HitShader::request_texels(std::size_t row) {
    for (const PreparedMaterial::Lookup& lookup : material_in(row).lookups) {
        const auto [u, v, u_extent2, v_extent2] = uv_sets_[lookup.uv_set].footprints[row];
        const auto result = static_cast<std::uint32_t>(textures_->lookups.size());
        textures_->lookups.push_back({lookup.sampler, u, v, u_extent2, v_extent2, result});
    }
}

[[gnu::always_inline]] inline void HitShader::apply_texels(const Table<Path>& paths,
                                                           std::size_t row, const Rgba* fetched) {
    const SurfacePoint point = hits_[row].point;
    const PreparedMaterial& material = material_in(row);
    const Texels texels(material, fetched);
    const Vec3f tint = vertex_color(world_.geometry().shape(point), point);
    const TangentSpace space(world_, point, {triangles_, uv_sets_, row}, *material.source, texels);
    if (material.bumpy) perturbations_->set(row, space.perturbation());

    Vec3f diffuse = material.constant.diffuse * texels.color(TextureSlot::base_color) * tint;
    if (material.lobes != 0) {
        BsdfParams params = bsdf_params_at(material, texels, tint);
        if (material.lobes & lobe::anisotropic)
            params.specular.tangent = space.anisotropy_direction();
        if (material.lobes & lobe::clearcoat) params.clearcoat.normal = space.clearcoat_normal();
        bsdfs_->set(row, material.lobes, params, triangles_[row].vertex_normal);
        if (!albedos_.empty()) albedos_[row] = albedo_of(material.lobes, params);
        diffuse = params.diffuse;
    }
    if (material.lobes & lobe::unlit) {
        unlit_.push_back({paths[row].throughput * diffuse, paths[row].slot});
        diffuse = {};
    }
    materials_.set(row, {diffuse, material.lobes, no_sampler});
}

}  // namespace pluck::renderer
