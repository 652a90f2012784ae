#include "auto_setup/visibility.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/angles.hpp"

namespace pluck::renderer {
namespace {

/// A Fibonacci spiral.
const std::vector<Vec3f>& even_directions() {
    static const auto directions = [] {
        constexpr int count = 96;
        constexpr double golden_angle = radians(137.50776405);
        std::vector<Vec3f> spiral;
        for (int i = 0; i < count; ++i) {
            const double y = 1 - (2 * i + 1.0) / count, radius = std::sqrt(1 - y * y);
            spiral.push_back(Vec3f(Vec3d{radius * std::cos(golden_angle * i), y,
                                         radius * std::sin(golden_angle * i)}));
        }
        return spiral;
    }();
    return directions;
}

}  // namespace

bool VisibilitySampler::is_glass(SurfacePoint point) const {
    return world_.prepared_material(world_.material_at(point)).transmits();
}

std::vector<VisibilitySample> VisibilitySampler::cast(std::span<const Ray> rays) const {
    std::vector<Hit> hits(rays.size());
    geometry_.tree().intersect(rays, hits);
    const auto is_beyond = [&, margin = 0.01f * size()](Vec3f point) {
        return bounds_ != geometry_.bounds() &&
               max_component(max(bounds_.lower - point, point - bounds_.upper)) > margin;
    };
    std::vector<VisibilitySample> samples;
    samples.reserve(rays.size());
    for (std::size_t i = 0; i < rays.size(); ++i) {
        VisibilitySample& sample = samples.emplace_back(VisibilitySample{rays[i]});
        if (!hits[i] || is_beyond(rays[i].origin + rays[i].direction * hits[i].t)) continue;
        const SurfacePoint point = geometry_.locate(hits[i]);
        sample = {rays[i], true, hits[i].t, geometry_.world_triangle(point).normal(),
                  is_glass(point)};
    }
    return samples;
}

std::vector<VisibilitySample> VisibilitySampler::cast_sphere(Vec3f point) const {
    std::vector<Ray> rays;
    for (const Vec3f direction : even_directions()) {
        rays.push_back({.origin = point, .direction = direction});
    }
    return cast(rays);
}

std::vector<VisibilitySample> VisibilitySampler::cast_grid(Vec3f eye, Vec3f forward, Vec3f right,
                                                           Vec3f up, int columns, int rows) const {
    const auto spread = [](int i, int count) {
        return static_cast<float>(2 * i + 1 - count) / static_cast<float>(count);
    };
    std::vector<Ray> rays;
    for (int y = 0; y < rows; ++y) {
        for (int x = 0; x < columns; ++x) {
            const Vec3f through = forward + right * spread(x, columns) + up * spread(y, rows);
            rays.push_back({.origin = eye, .direction = normalize(through)});
        }
    }
    return cast(rays);
}

Enclosure VisibilitySampler::enclosure(Vec3f point) const {
    const std::vector<VisibilitySample> samples = cast_sphere(point);
    const float nearest = 1e-6f * size();
    float hits = 0, fronts = 0, nearness = 0;
    Vec3f push;
    for (const VisibilitySample& sample : samples) {
        if (!sample.hit) continue;
        const float closeness = 1 / std::max(sample.distance, nearest);
        hits += 1;
        fronts += static_cast<float>(sample.front());
        nearness += closeness;
        push -= sample.ray.direction * closeness;
    }
    if (hits == 0) return {.open = 1};
    return {1 - hits / static_cast<float>(samples.size()), fronts / hits, hits / nearness,
            push / nearness};
}

float VisibilitySampler::visible_share(std::span<const DetailSample> details, const Viewpoint& view,
                                       Vec3f up, float back_weight) const {
    const auto forward = Vec3f(normalize(Vec3d(view.target - view.eye)));
    const Vec3f right = normalize(cross(forward, up)), above = cross(right, forward);
    const FovTangents tangents = view.lens.tangents();
    std::vector<Ray> rays;
    std::vector<float> weights;
    for (const auto& [point, normal] : details) {
        const Vec3f offset = point - view.eye;
        const float depth = dot(offset, forward);
        if (std::abs(dot(offset, right)) < tangents.x * depth &&
            std::abs(dot(offset, above)) < tangents.y * depth) {
            rays.push_back({.origin = view.eye, .direction = offset, .t_max = 0.9995f});
            weights.push_back(dot(offset, normal) < 0 ? 1 : back_weight);
        }
    }
    const auto is_opaque = [this](const Hit& hit) {
        const SurfacePoint point = geometry_.locate(hit);
        return !is_glass(point) && world_.opacity(point) > 0.5f;
    };
    std::vector<std::uint8_t> hidden(rays.size());
    geometry_.tree().occluded(rays, hidden, {.filter = is_opaque});
    float shown = 0;
    for (std::size_t i = 0; i < rays.size(); ++i) shown += hidden[i] ? 0 : weights[i];
    return shown / static_cast<float>(details.size());
}

}  // namespace pluck::renderer
