#include "integrators/wave.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "integrators/terminator.hpp"

namespace pluck::renderer {

Table<Path>& Wave::paths(std::size_t index) {
    while (paths_.size() <= index) paths_.emplace_back();
    return paths_[index];
}

void Wave::guide_by(const GuidingField* field) {
    field_ = field;
    if (field && !path_guide_) path_guide_ = std::make_unique<PathGuide>();
}

void Wave::start(int first, int count) {
    const bool whitted = context_.options.integrator == Integrator::whitted;
    Table<Path>& fresh = paths(0);
    fresh.clear();
    for (int sample = first; sample < first + count; ++sample) {
        generate_camera_rays(context_.projection, pixels_, sample, context_.options.seed,
                             whitted ? PixelPattern::regular : PixelPattern::scrambled,
                             context_.options.filter.value_or(PixelFilter::box), fresh);
    }
    std::fill_n(samples_.begin(), fresh.size(), Sample{});
    if (context_.options.guides) std::fill_n(guides_.begin(), fresh.size(), Guide{});
}

Vertices Wave::advance(Table<Path>& paths, int bounce) {
    const bool pinhole =
        !context_.projection.orthographic && context_.projection.aperture_x == Vec3f{};
    const Vertices vertices =
        shader_.shade(paths, tracer_.intersect(paths, bounce == 0, bounce == 0 && pinhole), bounce);
    if (bounce == 0) {
        for (std::size_t row = 0; row < shader_.hits().size(); ++row)
            samples_[vertices.paths[row].slot].coverage = 1;
    }
    if (context_.options.guides) record_guides(vertices);
    return field_ ? path_guide_->guide(vertices, shader_.hits().size(), *field_) : vertices;
}

void Wave::record_emitter_hit(const Path<Scalar>& path, const LocatedHit& hit) {
    const World& world = context_.world;
    const WorldTriangle triangle = world.geometry().world_triangle(hit.point);
    const float cosine = -dot(triangle.normal(), path.direction);
    const bool back = !(cosine > 0);
    if (back && world.scene().materials[world.material_at(hit.point)].backface != Backface::emits)
        return;
    const Vec3f radiance = path.throughput * world.emission(hit.point);
    const std::uint32_t emitter =
        path.pdf > 0 ? context_.lighting.emitter_at(hit.point, back) : no_emitter;
    if (emitter == no_emitter) return contributions_.push_back({radiance, path.slot});
    emitter_hits_.push_back({path.origin, path.normal, path.pdf, path.slot, radiance, emitter,
                             std::min(hit.t * hit.t / (triangle.area() * std::abs(cosine)), 1e30f),
                             path.cell});
}

void Wave::record_guides(const Vertices& vertices) {
    const HitList& hits = shader_.hits();
    for (std::size_t row = 0; row < hits.size(); ++row) {
        const Path<Scalar> path = vertices.paths[row];
        Guide& guide = guides_[path.slot];
        if (guide.done) continue;
        if (vertices.bounce == 0) {
            guide.depth = hits[row].t * dot(path.direction, context_.projection.forward);
        }
        const Albedo albedo = shader_.albedo(row);
        guide.albedo = min(path.throughput * albedo.total, {1, 1, 1});
        guide.normal = vertices.surfaces[row].shading;
        // Whitted's paths fork, so there is no one surface behind the glass.
        guide.done = !albedo.clear || context_.options.integrator != Integrator::path;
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
    emitter_hits_.clear();
    contributions_.clear();
    for (const std::uint32_t row : shader_.emitting_rows())
        record_emitter_hit(vertices.paths[row], shader_.hits()[row]);
    if (!dark && !background_hidden) {
        handle_escaped_rays(vertices, lighting.pooled(), lighting.sky(), contributions_,
                            caustic_spread_);
    }
    handle_emitter_hits(emitter_hits_, lighting.pooled(), contributions_, vertices.field);
    for (const Table<Contribution>* table : {&std::as_const(contributions_), &shader_.unlit()}) {
        for (std::size_t row = 0; row < table->size(); ++row) {
            const Contribution<Scalar> contribution = (*table)[row];
            add(contribution.slot, clamped(contribution.radiance, vertices.bounce));
        }
    }
}

void Wave::add_direct_light(const Vertices& vertices, const LightSet& lights, bool mis) {
    if (lights.empty()) return;
    const Lighting& lighting = context_.lighting;
    sample_lights(vertices, lights, lighting.sky(), light_samples_);
    if (&lights == &lighting.pooled()) lighting.apply_textures(context_.world, light_samples_);
    evaluate_bsdf(vertices, light_samples_, bsdf_evals_);
    make_shadow_rays(vertices, light_samples_, bsdf_evals_, mis, shadows_, grazing_);
    lift_grazing_rays(context_.world, vertices, shader_.hits(), tracer_, grazing_, legs_, shadows_);
    add_unblocked(tracer_.attenuate(shadows_, vertices.bounce == 0 && lights.single()),
                  vertices.bounce + 1);
}

void Wave::add_ambient_occlusion(const Vertices& vertices, float distance) {
    make_occlusion_rays(vertices, distance, shadows_);
    add_unblocked(tracer_.occluded(shadows_, false), 1);
}

void Wave::add_unblocked(std::span<const std::uint8_t> blocked, int scatterings) {
    for (std::size_t row = 0; row < blocked.size(); ++row) {
        // A product, as a branch on the flag could not be predicted.
        const ShadowRay<Scalar> shadow = shadows_[row];
        add(shadow.slot,
            clamped(shadow.radiance, scatterings) * static_cast<float>(1 - blocked[row]));
    }
    shadows_.clear();
}

}  // namespace pluck::renderer
