#include "integrators/wave.hpp"

#include <algorithm>
#include <cmath>

namespace pluck::renderer {
namespace {

/// Near a silhouette, a smooth normal would mirror the ray into the surface. This turns it just
/// enough for the reflection to clear the triangle.
Vec3f keep_reflection_outside(Vec3f shading, Vec3f normal, Vec3f out) {
    const Vec3f mirrored = shading * (2 * dot(shading, out)) - out;
    const float shortfall = std::min(0.02f, dot(out, normal) / 2) - dot(mirrored, normal);
    if (!(shortfall > 0)) return shading;
    const Vec3f turned = normalize(out + normalize(mirrored + normal * shortfall));
    return dot(turned, normal) > 0 ? turned : normal;
}

}  // namespace

Table<Path>& Wave::paths(std::size_t index) {
    while (paths_.size() <= index) paths_.emplace_back();
    return paths_[index];
}

void Wave::start(int first, int count) {
    const bool whitted = shot_.options.integrator == Integrator::whitted;
    Table<Path>& fresh = paths(0);
    fresh.clear();
    for (int sample = first; sample < first + count; ++sample) {
        start_paths(shot_.lens, pixels_, sample, shot_.options.seed,
                    whitted ? PixelPattern::regular : PixelPattern::scrambled, fresh);
    }
    std::fill_n(samples_.begin(), fresh.size(), Sample{});
    if (shot_.options.guides) std::fill_n(guides_.begin(), fresh.size(), Guide{});
}

Vertices Wave::advance(const Table<Path>& paths, int bounce) {
    const bool pinhole = !shot_.lens.orthographic && shot_.lens.aperture_x == Vec3f{};
    const std::span<const Hit> hits = tracer_.intersect(paths, bounce == 0 && pinhole);
    const Vertices vertices{paths, surfaces_, shot_.world.glossy() ? &finishes_ : nullptr, bounce};
    glows_.clear();
    gains_.clear();
    surfaces_.resize(hits.size());
    finishes_.resize(hits.size());
    for (std::size_t row = 0; row < hits.size(); ++row) {
        if (hits[row]) {
            find_surface(paths, row, hits[row]);
            if (bounce == 0) samples_[row].coverage = 1;
        } else {
            surfaces_.set(row, {});
            if (vertices.finishes) finishes_.set(row, {});
        }
    }
    if (shot_.options.guides) note_guides(vertices, hits);
    return vertices;
}

inline void Wave::find_surface(const Table<Path>& paths, std::size_t row, const Hit& hit) {
    const World& world = shot_.world;
    const Place place = world.geometry().locate(hit);
    const Shape& shape = world.geometry().shape(place);
    const Look& look = world.look(shape.material_of(place.triangle));
    const Patch patch = world.geometry().patch(place);
    const Vec3f out = -paths[row].direction, position = patch.point(place.u, place.v);
    const float side = std::copysign(1.f, dot(patch.normal, out));
    const Vec3f normal = patch.normal * side;

    Vec3f shading = normal;
    if (look.bumpy || !shape.normals.empty()) {
        shading = world.shading_normal(place, patch) * side;
        if (look.glossy) shading = keep_reflection_outside(shading, normal, out);
    }
    Appearance appearance =
        look.textured || !shape.colors.empty() ? world.appearance(place) : look.plain;
    surfaces_.set(row, {position, normal, shading, appearance.diffuse, patch.clearance(position)});
    if (world.glossy()) {
        Finish<One>& finish = appearance.finish;
        if (look.glossy && side < 0 && finish.thin == 0) finish.eta = 1 / finish.eta;
        finishes_.set(row, finish);
    }
    if (look.glows && side > 0) note_emitter(paths[row], place, patch, hit.t);
}

void Wave::note_emitter(const Path<One>& path, Place place, const Patch& patch, float distance) {
    const Vec3f light = path.throughput * shot_.world.emission(place);
    const std::uint32_t emitter = path.pdf > 0 ? shot_.lighting.emitter_at(place) : no_emitter;
    if (emitter == no_emitter) return gains_.push_back({light, path.slot});
    const float seen_area = patch.twice_area / 2 * std::abs(dot(patch.normal, path.direction));
    glows_.push_back({path.origin, path.normal, path.pdf, path.slot, light, emitter,
                      std::min(distance * distance / seen_area, 1e30f)});
}

void Wave::note_guides(const Vertices& vertices, std::span<const Hit> hits) {
    for (std::size_t row = 0; row < hits.size(); ++row) {
        const Path<One> path = vertices.paths[row];
        Guide& guide = guides_[path.slot];
        if (!hits[row] || guide.settled) continue;
        if (vertices.bounce == 0) {
            guide.depth = hits[row].t * dot(path.direction, shot_.lens.forward);
        }
        const Surface<One> surface = surfaces_[row];
        const Finish<One> finish = vertices.finishes ? finishes_[row] : Finish<One>{};
        const Vec3f albedo =
            surface.diffuse * (1 - finish.coat) + finish.head_on + finish.tint * finish.glass;
        guide.albedo = min(path.throughput * albedo, {1, 1, 1});
        guide.normal = surface.shading;
        const bool clear = finish.alpha == smooth_alpha && surface.diffuse == Vec3f{};
        // Whitted's paths fork, so there is no one surface behind the glass.
        guide.settled = !clear || shot_.options.integrator != Integrator::path;
    }
}

Vec3f Wave::clamped(Vec3f light, int scatterings) const {
    const std::optional<float>& limit = shot_.options.clamp;
    if (!limit || scatterings < 2 || max_component(light) <= *limit) return light;
    return light * (*limit / max_component(light));
}

void Wave::add_emission(const Vertices& vertices) {
    const Lighting& lighting = shot_.lighting;
    const bool backdrop_hidden = vertices.bounce == 0 && shot_.options.transparent;
    if (!lighting.sky().black() && !backdrop_hidden) {
        gather_sky(vertices, lighting.pooled(), lighting.sky(), gains_);
    }
    gather_glows(glows_, lighting.pooled(), gains_);
    for (std::size_t row = 0; row < gains_.size(); ++row) {
        const Gain<One> gain = gains_[row];
        add(gain.slot, clamped(gain.light, vertices.bounce));
    }
}

void Wave::add_direct_light(const Vertices& vertices, const Lights& lights, bool mis) {
    if (lights.empty()) return;
    const Lighting& lighting = shot_.lighting;
    sample_lights(vertices, lights, lighting.sky(), light_samples_);
    if (&lights == &lighting.pooled()) lighting.apply_textures(shot_.world, light_samples_);
    respond(vertices, light_samples_, responses_);
    connect(vertices, light_samples_, responses_, mis, shadows_);
    add_unshadowed(vertices.bounce + 1);
}

void Wave::add_openness(const Vertices& vertices, float distance) {
    probe_occlusion(vertices, distance, shadows_);
    add_unshadowed(1);
}

void Wave::add_unshadowed(int scatterings) {
    const std::span<const std::uint8_t> blocked = tracer_.occluded(shadows_);
    for (std::size_t row = 0; row < blocked.size(); ++row) {
        // A product, as a branch on the flag could not be predicted.
        const Shadow<One> shadow = shadows_[row];
        add(shadow.slot, clamped(shadow.light, scatterings) * static_cast<float>(1 - blocked[row]));
    }
    shadows_.clear();
}

void Wave::roughen(float alpha) {
    if (!shot_.world.glossy()) return;
    for (std::size_t row = 0; row < finishes_.size(); ++row) {
        Finish<One> finish = finishes_[row];
        if (finish.alpha == 0 || finish.alpha >= alpha) continue;
        finish.alpha = alpha;
        finishes_.set(row, finish);
    }
}

}  // namespace pluck::renderer
