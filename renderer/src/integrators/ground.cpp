#include "integrators/ground.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

#include <pluck/internal/primitives.hpp>

namespace pluck::renderer {
namespace {

/// Every shadow ray weighs all of these, so more emitters are represented by this many.
constexpr std::size_t most_nearby_lights = 32;

float mean_component(Vec3f color) {
    return (color.x + color.y + color.z) / 3;
}

/// Calls `visit(x, y)` for the cells of a square in Morton order. `side` is a power of two.
template <class Visit>
void visit_in_morton_order(int x, int y, int side, const Visit& visit) {
    if (side == 1) return visit(x, y);
    const int half = side / 2;
    for (int i = 0; i < 4; ++i)
        visit_in_morton_order(x + i % 2 * half, y + i / 2 * half, half, visit);
}

/// A few emitters, drawn by their intensity and scaled to stand for all.
std::vector<Emitter<Scalar>> representatives(std::vector<Emitter<Scalar>> emitters) {
    if (emitters.size() <= most_nearby_lights) return emitters;
    const auto intensity = [](const Emitter<Scalar>& emitter) {
        return double{mean_component(emitter.color)} * (emitter.area > 0 ? emitter.area : 1);
    };
    double step = 0, passed = 0;
    for (const Emitter<Scalar>& emitter : emitters) step += intensity(emitter) / most_nearby_lights;
    std::vector<Emitter<Scalar>> drawn;
    for (const Emitter<Scalar>& emitter : emitters) {
        passed += intensity(emitter);
        while ((static_cast<double>(drawn.size()) + 0.5) * step < passed) {
            drawn.emplace_back(emitter).color *= static_cast<float>(step / intensity(emitter));
        }
    }
    return drawn;
}

}  // namespace

Ground::Ground(const Lighting& lighting, Vec3f normal, float level)
    : normal_(normal), level_(level) {
    std::vector<Emitter<Scalar>> punctual_lights, area_lights;
    const auto add_set = [&](const LightSet& lights) {
        for (const Sun& sun : lights.suns) add_sun(sun);
        for (const Emitter<Scalar>& emitter : lights.tree.emitters) {
            (emitter.area > 0 ? area_lights : punctual_lights).push_back(emitter);
        }
    };
    if (!lighting.sky().black()) add_sky(lighting.sky());
    add_set(lighting.pooled());
    for (const LightSet& lights : lighting.separate()) add_set(lights);
    // Beside other lights, emitting triangles are mostly the model's own screens and trim.
    const bool lit = !distant_.empty() || !punctual_lights.empty();
    nearby_ = representatives(lit ? punctual_lights : area_lights);
    if (distant_.empty() && nearby_.empty()) add_sky({.color = {1, 1, 1}});
}

void Ground::add_direction(Vec3f direction, float irradiance) {
    const double received = irradiance * dot(direction, normal_);
    if (!(received > 0)) return;
    distant_.push_back(
        {direction, received + (distant_.empty() ? 0 : distant_.back().irradiance_so_far)});
}

void Ground::add_sky(const EnvironmentLight& sky) {
    const DirectionGrid power = power_per_cell(sky);
    visit_in_morton_order(0, 0, power.side, [&](int x, int y) {
        add_direction(power.direction_of(x, y), power.cells[y * power.side + x]);
    });
}

void Ground::add_sun(const Sun& sun) {
    constexpr int side = 32;
    const auto across = Vec3f(normalize(scenes::perpendicular(Vec3d(sun.direction))));
    std::vector<Vec3f> disc;
    visit_in_morton_order(0, 0, side, [&](int x, int y) {
        const float u = static_cast<float>(2 * x + 1) / side - 1,
                    v = static_cast<float>(2 * y + 1) / side - 1;
        if (u * u + v * v > 1) return;
        disc.push_back(sun.direction +
                       (across * u + cross(sun.direction, across) * v) * sun.spread);
    });
    for (const Vec3f point : disc) {
        add_direction(normalize(point),
                      mean_component(sun.irradiance) / static_cast<float>(disc.size()));
    }
}

float Ground::irradiance_from(const Emitter<Scalar>& emitter, Vec3f point) const {
    const Vec3f offset = emitter.corner + (emitter.edge1 + emitter.edge2) / 3 - point;
    const Vec3f direction = normalize(offset);
    const float cosine = -dot(emitter.axis, direction);
    const float cone = std::clamp(cosine * emitter.cone_scale + emitter.cone_offset, 0.f, 1.f);
    const float size = emitter.area > 0 ? emitter.area * std::max(cosine, 0.f) : cone * cone;
    const float irradiance =
        mean_component(emitter.color) * size * dot(direction, normal_) / dot(offset, offset);
    return irradiance > 0 ? irradiance : 0;
}

ShadowRay<Scalar> Ground::shadow_ray(Vec3f point, double u) const {
    const double distant = distant_.empty() ? 0 : distant_.back().irradiance_so_far;
    std::array<float, most_nearby_lights> nearby{};
    double total = distant;
    for (std::size_t i = 0; i < nearby_.size(); ++i) {
        nearby[i] = irradiance_from(nearby_[i], point);
        total += nearby[i];
    }
    double rest = u * total;
    if (rest < distant) {
        const auto found =
            std::ranges::upper_bound(distant_, rest, {}, &DistantSample::irradiance_so_far);
        return {point, found->direction, Ray{}.t_max};
    }
    rest -= distant;
    for (std::size_t i = 0; i < nearby_.size(); rest -= nearby[i++]) {
        if (!(rest < nearby[i])) continue;
        // What is left of the number picks a point of the triangle, on a fine lattice.
        constexpr double turns = 89;
        const double along = rest / nearby[i];
        const auto reach = static_cast<float>(std::sqrt(along)),
                   side = static_cast<float>(std::fmod(along * turns, 1.0));
        const Emitter<Scalar>& emitter = nearby_[i];
        const Vec3f target =
            emitter.corner + (emitter.edge1 * side + emitter.edge2 * (1 - side)) * reach;
        return {point, target - point, 0.999f};
    }
    return {};
}

void Ground::add_shadow(Wave& wave, std::span<const Path<Scalar>> camera_rays) const {
    // Most of them miss the scene's bounds, so several cost little more than one.
    constexpr int rays_per_sample = 4;
    const auto distance = [&](const Path<Scalar>& ray) {
        const float height = dot(ray.origin, normal_) - level_;
        return height > 0 ? height / -dot(ray.direction, normal_) : 0;
    };
    const auto shadows = std::make_unique<Table<ShadowRay>>();
    std::vector<int> blocked(camera_rays.size());
    for (int stratum = 0; stratum < rays_per_sample; ++stratum) {
        shadows->clear();
        for (const Path<Scalar>& ray : camera_rays) {
            const float t = distance(ray);
            if (wave.sample(ray.slot).coverage > 0 || !(t > 0 && std::isfinite(t))) continue;
            // The van der Corput sequence, shifted for each pixel.
            const double u = (stratum + (ray.sample + ray.key) * 0x1p-32) / rays_per_sample;
            ShadowRay<Scalar> shadow = shadow_ray(ray.origin + ray.direction * t, u);
            shadow.slot = ray.slot;
            if (shadow.t_max > 0) shadows->push_back(shadow);
        }
        const std::span<const std::uint8_t> flags = wave.tracer().occluded(*shadows, false);
        for (std::size_t row = 0; row < flags.size(); ++row) {
            blocked[(*shadows)[row].slot] += flags[row];
        }
    }
    for (const Path<Scalar>& ray : camera_rays) {
        if (blocked[ray.slot] == 0) continue;
        wave.darken_background(
            ray.slot, static_cast<float>(blocked[ray.slot]) / rays_per_sample,
            distance(ray) * dot(ray.direction, wave.context().projection.forward));
    }
}

}  // namespace pluck::renderer
