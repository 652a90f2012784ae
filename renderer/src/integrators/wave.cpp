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
    if (vertices.finishes) finishes_.reset(hits.size());
    if (shot_.world.bumpy()) tilts_.reset(hits.size());
    fetch_contacts(paths, hits, bounce);
    apply_textures();
    shape_surfaces(paths, contacts_, shot_.world.bumpy() ? &tilts_ : nullptr, surfaces_,
                   vertices.finishes ? &finishes_ : nullptr);
    if (shot_.options.guides) note_guides(vertices, hits);
    return vertices;
}

void Wave::fetch_contacts(const Table<Path>& paths, std::span<const Hit> hits, int bounce) {
    const Geometry& geometry = shot_.world.geometry();
    const bool prefetching = bounce > 0 && geometry.outgrows_cache();
    for (std::size_t row = 0; row < hits.size(); ++row) {
        if (prefetching && row + 2 * lookahead < hits.size()) {
            if (const Hit& hit = hits[row + 2 * lookahead]) geometry.prefetch_triangle(hit);
            if (const Hit& hit = hits[row + lookahead]) geometry.prefetch_corners(hit);
        }
        if (hits[row]) {
            fetch_contact(paths, row, hits[row]);
            if (bounce == 0) samples_[row].coverage = 1;
        } else {
            contacts_.set(row, {});
        }
    }
}

// Little more than loads and stores, so that the cache misses of many hits overlap.
[[gnu::always_inline]] inline void Wave::fetch_contact(const Table<Path>& paths, std::size_t row,
                                                       const Hit& hit) {
    const World& world = shot_.world;
    const Place place = world.geometry().locate(hit);
    const Shape& shape = world.geometry().shape(place);
    const Look& look = world.look(shape.material_of(place.triangle));
    const Patch patch = world.geometry().patch(place);
    contacts_.set(row, {patch.corner, patch.edge1, patch.edge2, patch.front, patch.slack, place.u,
                        place.v, world.smooth_normal(place), look.plain.diffuse});
    if (look.glossy) finishes_.set(row, look.plain.finish);
    if (look.textured || look.bumpy || !shape.colors.empty()) {
        textured_[textured_count_++] = {place, uv_at(shape, place), &look, row};
    }
    if (look.glows) note_emitter(paths[row], place, hit.t);
}

void Wave::apply_textures() {
    const World& world = shot_.world;
    for (std::size_t i = 0; i < textured_count_; ++i) {
        if (i + lookahead < textured_count_) {
            world.prefetch_textures(textured_[i + lookahead].place, textured_[i + lookahead].uv);
        }
        const auto& [place, uv, look, row] = textured_[i];
        const Appearance appearance = world.appearance(place, uv);
        Contact<One> contact = contacts_[row];
        contact.diffuse = appearance.diffuse;
        contacts_.set(row, contact);
        if (look->glossy) finishes_.set(row, appearance.finish);
        if (look->bumpy) tilts_.set(row, world.tilt(place, uv));
    }
    textured_count_ = 0;
}

void Wave::note_emitter(const Path<One>& path, Place place, float distance) {
    const Patch patch = shot_.world.geometry().patch(place);
    const float cosine = -dot(patch.normal(), path.direction);
    if (!(cosine > 0)) return;
    const Vec3f light = path.throughput * shot_.world.emission(place);
    const std::uint32_t emitter = path.pdf > 0 ? shot_.lighting.emitter_at(place) : no_emitter;
    if (emitter == no_emitter) return gains_.push_back({light, path.slot});
    glows_.push_back({path.origin, path.normal, path.pdf, path.slot, light, emitter,
                      std::min(distance * distance / (patch.area() * cosine), 1e30f)});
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

inline Vec3f Wave::clamped(Vec3f light, int scatterings) const {
    const std::optional<float>& limit = shot_.options.clamp;
    if (!limit || scatterings < 2 || max_component(light) <= *limit) return light;
    return light * (*limit / max_component(light));
}

void Wave::add_emission(const Vertices& vertices) {
    const Lighting& lighting = shot_.lighting;
    const bool backdrop_hidden = vertices.bounce == 0 && shot_.options.transparent;
    const bool dark = lighting.sky().black() && lighting.pooled().suns.empty();
    if (!dark && !backdrop_hidden) {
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
    add_unshadowed(vertices.bounce + 1, vertices.bounce == 0 && lights.single());
}

void Wave::add_openness(const Vertices& vertices, float distance) {
    probe_occlusion(vertices, distance, shadows_);
    add_unshadowed(1, false);
}

void Wave::add_unshadowed(int scatterings, bool coherent) {
    const std::span<const std::uint8_t> blocked = tracer_.occluded(shadows_, coherent);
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
