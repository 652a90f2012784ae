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

std::vector<Sighting> Scout::look(std::span<const Ray> rays) const {
    std::vector<Hit> hits(rays.size());
    geometry_.tree().intersect(rays, hits);
    std::vector<Sighting> sightings;
    sightings.reserve(rays.size());
    for (std::size_t i = 0; i < rays.size(); ++i) {
        Sighting& sighting = sightings.emplace_back(Sighting{rays[i]});
        if (!hits[i]) continue;
        const Place place = geometry_.locate(hits[i]);
        sighting = {rays[i], true, hits[i].t, geometry_.patch(place).normal(),
                    world_.look(world_.material_at(place)).plain.finish.glass > 0};
    }
    return sightings;
}

std::vector<Sighting> Scout::look_around(Vec3f point) const {
    std::vector<Ray> rays;
    for (const Vec3f direction : even_directions()) {
        rays.push_back({.origin = point, .direction = direction});
    }
    return look(rays);
}

std::vector<Sighting> Scout::look_ahead(Vec3f eye, Vec3f forward, Vec3f right, Vec3f up,
                                        int columns, int rows) const {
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
    return look(rays);
}

Surroundings Scout::surroundings(Vec3f point) const {
    const std::vector<Sighting> sightings = look_around(point);
    const float nearest = 1e-6f * size();
    float hits = 0, fronts = 0, nearness = 0;
    Vec3f push;
    for (const Sighting& sighting : sightings) {
        if (!sighting.hit) continue;
        const float closeness = 1 / std::max(sighting.distance, nearest);
        hits += 1;
        fronts += static_cast<float>(sighting.front());
        nearness += closeness;
        push -= sighting.ray.direction * closeness;
    }
    if (hits == 0) return {.open = 1};
    return {1 - hits / static_cast<float>(sightings.size()), fronts / hits, hits / nearness,
            push / nearness};
}

}  // namespace pluck::renderer
