// The part of HitShader for surfaces that vary from point to point.
#include "integrators/hit_shader.hpp"
#include "world/tangent_space.hpp"

namespace pluck::renderer {

void HitShader::apply_textures(const Table<Path>& paths) {
    unlit_.clear();
    if (perturbations_) perturbations_->reset(hits_.size());
    if (varying_rows_.empty()) return;
    if (!textures_) textures_ = std::make_unique<TextureBatch>();
    for (UvTables& set : uv_sets_)
        compute_footprints(paths, triangles_, set.triangles, set.footprints);
    for (std::size_t first = 0, end = 0; first < varying_rows_.size();) {
        textures_->lookups.clear();
        while (end < varying_rows_.size() &&
               textures_->lookups.size() < TextureBatch::preferred_size)
            request_texels(varying_rows_[end++]);
        fetch_texels(world_.materials().textures(), *textures_);
        for (const Rgba* texels = textures_->results.data(); first < end; ++first) {
            const std::size_t row = varying_rows_[first];
            apply_texels(paths, row, texels);
            texels += world_.prepared_material(hits_[row].material).lookups.size();
        }
    }
}

[[gnu::always_inline]] inline void HitShader::request_texels(std::size_t row) {
    for (const PreparedMaterial::Lookup& lookup :
         world_.prepared_material(hits_[row].material).lookups) {
        const auto [u, v, u_extent2, v_extent2] = uv_sets_[lookup.uv_set].footprints[row];
        textures_->lookups.push_back({lookup.sampler, u, v, u_extent2, v_extent2});
    }
}

[[gnu::always_inline]] inline void HitShader::apply_texels(const Table<Path>& paths,
                                                           std::size_t row, const Rgba* fetched) {
    const SurfacePoint point = hits_[row].point;
    const PreparedMaterial& material = world_.prepared_material(hits_[row].material);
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
        set_bsdf(row, material.lobes, params, triangles_[row].vertex_normal);
        diffuse = params.diffuse;
    }
    if (material.lobes & lobe::unlit) {
        unlit_.push_back({paths[row].throughput * diffuse, paths[row].slot});
        diffuse = {};
    }
    HitTriangle<Scalar> triangle = triangles_[row];
    triangle.diffuse = diffuse;
    triangles_.set(row, triangle);
}

}  // namespace pluck::renderer
