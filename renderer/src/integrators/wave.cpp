#include "integrators/wave.hpp"

#include <algorithm>
#include <cmath>

namespace pluck::renderer {
namespace {

/// The rows that it takes for a prefetch to arrive.
constexpr std::size_t lookahead = 8;

}  // namespace

Table<Path>& Wave::paths(std::size_t index) {
    while (paths_.size() <= index) paths_.emplace_back();
    return paths_[index];
}

void Wave::start(int first, int count) {
    const bool whitted = context_.options.integrator == Integrator::whitted;
    Table<Path>& fresh = paths(0);
    fresh.clear();
    for (int sample = first; sample < first + count; ++sample) {
        generate_camera_rays(context_.projection, pixels_, sample, context_.options.seed,
                             whitted ? PixelPattern::regular : PixelPattern::scrambled, fresh);
    }
    std::fill_n(samples_.begin(), fresh.size(), Sample{});
    if (context_.options.guides) std::fill_n(guides_.begin(), fresh.size(), Guide{});
}

Vertices Wave::advance(const Table<Path>& paths, int bounce) {
    const bool pinhole =
        !context_.projection.orthographic && context_.projection.aperture_x == Vec3f{};
    const std::span<const Hit> hits = tracer_.intersect(paths, bounce == 0 && pinhole);
    const Vertices vertices{paths, surfaces_, context_.world.glossy() ? &ggx_params_ : nullptr,
                            bounce};
    emitter_hits_.clear();
    contributions_.clear();
    if (vertices.ggx_params) ggx_params_.reset(hits.size());
    if (context_.world.bumpy()) perturbations_.reset(hits.size());
    fetch_triangles(paths, hits, bounce);
    apply_textures();
    compute_interactions(paths, triangles_, context_.world.bumpy() ? &perturbations_ : nullptr,
                         surfaces_, vertices.ggx_params ? &ggx_params_ : nullptr);
    if (context_.options.guides) record_guides(vertices, hits);
    return vertices;
}

void Wave::fetch_triangles(const Table<Path>& paths, std::span<const Hit> hits, int bounce) {
    const Geometry& geometry = context_.world.geometry();
    const bool prefetching = bounce > 0 && geometry.outgrows_cache();
    for (std::size_t row = 0; row < hits.size(); ++row) {
        if (prefetching && row + 2 * lookahead < hits.size()) {
            if (const Hit& hit = hits[row + 2 * lookahead]) geometry.prefetch_triangle(hit);
            if (const Hit& hit = hits[row + lookahead]) geometry.prefetch_corners(hit);
        }
        if (hits[row]) {
            fetch_triangle(paths, row, hits[row]);
            if (bounce == 0) samples_[row].coverage = 1;
        } else {
            triangles_.set(row, {});
        }
    }
}

// Little more than loads and stores, so that the cache misses of many hits overlap.
[[gnu::always_inline]] inline void Wave::fetch_triangle(const Table<Path>& paths, std::size_t row,
                                                        const Hit& hit) {
    const World& world = context_.world;
    const SurfacePoint point = world.geometry().locate(hit);
    const Shape& shape = world.geometry().shape(point);
    const PreparedMaterial& material = world.prepared_material(shape.material_of(point.triangle));
    const WorldTriangle triangle = world.geometry().world_triangle(point);
    triangles_.set(row, {triangle.corner, triangle.edge1, triangle.edge2, triangle.front,
                         triangle.position_error, point.u, point.v, world.smooth_normal(point),
                         material.constant.diffuse});
    if (material.glossy) ggx_params_.set(row, material.constant.ggx);
    if (material.textured || material.bumpy || !shape.colors.empty()) {
        textured_[textured_count_++] = {point, uv_at(shape, point), &material, row};
    }
    if (material.emissive) record_emitter_hit(paths[row], point, hit.t);
}

void Wave::apply_textures() {
    const World& world = context_.world;
    for (std::size_t i = 0; i < textured_count_; ++i) {
        if (i + lookahead < textured_count_) {
            world.prefetch_textures(textured_[i + lookahead].point, textured_[i + lookahead].uv);
        }
        const auto& [point, uv, material, row] = textured_[i];
        const BsdfParams bsdf = world.bsdf_params(point, uv);
        HitTriangle<Scalar> triangle = triangles_[row];
        triangle.diffuse = bsdf.diffuse;
        triangles_.set(row, triangle);
        if (material->glossy) ggx_params_.set(row, bsdf.ggx);
        if (material->bumpy) perturbations_.set(row, world.normal_perturbation(point, uv));
    }
    textured_count_ = 0;
}

void Wave::record_emitter_hit(const Path<Scalar>& path, SurfacePoint point, float distance) {
    const WorldTriangle triangle = context_.world.geometry().world_triangle(point);
    const float cosine = -dot(triangle.normal(), path.direction);
    if (!(cosine > 0)) return;
    const Vec3f radiance = path.throughput * context_.world.emission(point);
    const std::uint32_t emitter = path.pdf > 0 ? context_.lighting.emitter_at(point) : no_emitter;
    if (emitter == no_emitter) return contributions_.push_back({radiance, path.slot});
    emitter_hits_.push_back({path.origin, path.normal, path.pdf, path.slot, radiance, emitter,
                             std::min(distance * distance / (triangle.area() * cosine), 1e30f)});
}

void Wave::record_guides(const Vertices& vertices, std::span<const Hit> hits) {
    for (std::size_t row = 0; row < hits.size(); ++row) {
        const Path<Scalar> path = vertices.paths[row];
        Guide& guide = guides_[path.slot];
        if (!hits[row] || guide.done) continue;
        if (vertices.bounce == 0) {
            guide.depth = hits[row].t * dot(path.direction, context_.projection.forward);
        }
        const SurfaceInteraction<Scalar> surface = surfaces_[row];
        const GgxParams<Scalar> ggx = vertices.ggx_params ? ggx_params_[row] : GgxParams<Scalar>{};
        const Vec3f albedo = surface.diffuse * (1 - ggx.coat_f0) + ggx.f0 + ggx.tint * ggx.glass;
        guide.albedo = min(path.throughput * albedo, {1, 1, 1});
        guide.normal = surface.shading;
        const bool clear = ggx.alpha == smooth_alpha && surface.diffuse == Vec3f{};
        // Whitted's paths fork, so there is no one surface behind the glass.
        guide.done = !clear || context_.options.integrator != Integrator::path;
    }
}

inline Vec3f Wave::clamped(Vec3f radiance, int scatterings) const {
    const std::optional<float>& limit = context_.options.clamp;
    if (!limit || scatterings < 2 || max_component(radiance) <= *limit) return radiance;
    return radiance * (*limit / max_component(radiance));
}

void Wave::add_emission(const Vertices& vertices) {
    const Lighting& lighting = context_.lighting;
    const bool background_hidden = vertices.bounce == 0 && context_.options.transparent;
    const bool dark = lighting.sky().black() && lighting.pooled().suns.empty();
    if (!dark && !background_hidden) {
        handle_escaped_rays(vertices, lighting.pooled(), lighting.sky(), contributions_);
    }
    handle_emitter_hits(emitter_hits_, lighting.pooled(), contributions_);
    for (std::size_t row = 0; row < contributions_.size(); ++row) {
        const Contribution<Scalar> contribution = contributions_[row];
        add(contribution.slot, clamped(contribution.radiance, vertices.bounce));
    }
}

void Wave::add_direct_light(const Vertices& vertices, const LightSet& lights, bool mis) {
    if (lights.empty()) return;
    const Lighting& lighting = context_.lighting;
    sample_lights(vertices, lights, lighting.sky(), light_samples_);
    if (&lights == &lighting.pooled()) lighting.apply_textures(context_.world, light_samples_);
    evaluate_bsdf(vertices, light_samples_, bsdf_evals_);
    make_shadow_rays(vertices, light_samples_, bsdf_evals_, mis, shadows_);
    add_unoccluded(vertices.bounce + 1, vertices.bounce == 0 && lights.single());
}

void Wave::add_ambient_occlusion(const Vertices& vertices, float distance) {
    make_occlusion_rays(vertices, distance, shadows_);
    add_unoccluded(1, false);
}

void Wave::add_unoccluded(int scatterings, bool coherent) {
    const std::span<const std::uint8_t> blocked = tracer_.occluded(shadows_, coherent);
    for (std::size_t row = 0; row < blocked.size(); ++row) {
        // A product, as a branch on the flag could not be predicted.
        const ShadowRay<Scalar> shadow = shadows_[row];
        add(shadow.slot,
            clamped(shadow.radiance, scatterings) * static_cast<float>(1 - blocked[row]));
    }
    shadows_.clear();
}

void Wave::regularize(float alpha) {
    if (!context_.world.glossy()) return;
    for (std::size_t row = 0; row < ggx_params_.size(); ++row) {
        GgxParams<Scalar> ggx = ggx_params_[row];
        if (ggx.alpha == 0 || ggx.alpha >= alpha) continue;
        ggx.alpha = alpha;
        ggx_params_.set(row, ggx);
    }
}

}  // namespace pluck::renderer
