#include "auto_setup/interior.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace pluck::renderer {
namespace {

/// Half the width of the bounds along a direction.
float half_extent(const Scout& scout, Vec3f direction) {
    return dot(scout.bounds().size(), abs(direction)) / 2;
}

/// The point of the bounds with these coordinates, each from -1 to 1.
Vec3f within_bounds(const Scout& scout, const Bearings& axes, float x, float y, float z) {
    const auto along = [&](Vec3f axis, float t) { return axis * (t * half_extent(scout, axis)); };
    return scout.bounds().center() + along(axes.right, x) + along(axes.up, y) +
           along(axes.front, z);
}

bool is_room(const Scout& scout, Vec3f point, Vec3f up) {
    const Ray down{.origin = point, .direction = -up};
    const Sighting floor = scout.look({&down, 1})[0];
    if (dot(floor.normal, up) < 0.98f && !floor.glass) return false;
    const Surroundings around = scout.surroundings(point);
    return around.open < most_open_indoors && around.front > 0.7f &&
           around.elbow_room > 0.03f * scout.size();
}

/// Whether a ray sees a surface unlike that of the ray before it.
bool is_detail(std::span<const Sighting> view, std::size_t i) {
    return i > 0 && dot(view[i].normal, view[i - 1].normal) < 0.9f;
}

/// Deep views score high, and so do those with much detail.
float view_score(std::span<const Sighting> view, float size) {
    float score = 0;
    for (std::size_t i = 0; i < view.size(); ++i) {
        const Sighting& sighting = view[i];
        score += std::log2(sighting.front() ? std::max(sighting.distance / size, 1e-3f) : 0.05f);
        if (is_detail(view, i)) score += 1;
    }
    return score;
}

/// The mean sine of the elevation of a view's detail.
float detail_elevation(std::span<const Sighting> view, Vec3f up) {
    float sum = 0, count = 1;
    for (std::size_t i = 0; i < view.size(); ++i) {
        if (!is_detail(view, i)) continue;
        sum += dot(view[i].ray.direction, up);
        count += 1;
    }
    return sum / count;
}

}  // namespace

std::vector<Vec3f> find_rooms(const Scout& scout, const Bearings& bearings) {
    constexpr int steps = 5;
    constexpr float step = 0.85f / steps;
    std::vector<Vec3f> rooms;
    for (const float height : {-0.7f, -0.4f, 0.15f}) {
        for (int i = -steps; i <= steps; ++i) {
            for (int j = -steps; j <= steps; ++j) {
                const Vec3f point = within_bounds(scout, bearings, static_cast<float>(i) * step,
                                                  height, static_cast<float>(j) * step);
                if (is_room(scout, point, bearings.up)) rooms.push_back(point);
            }
        }
    }
    // A few such points are a cavity in an object, or a shed in a landscape.
    if (rooms.size() < 16) rooms.clear();
    return rooms;
}

bool furnished(const Scout& scout, std::span<const Vec3f> rooms) {
    // A ray that goes on through what it hit, and meets another front, was stopped by a thing.
    std::size_t rays = 0, fronts_behind = 0;
    for (std::size_t i = 0; i < rooms.size(); i += 1 + rooms.size() / 16) {
        std::vector<Sighting> sightings = scout.look_around(rooms[i]);
        rays += sightings.size();
        for (int layer = 0; layer < 4; ++layer) {
            std::vector<Ray> onward;
            for (const Sighting& sighting : sightings) {
                if (layer > 0 && sighting.front()) {
                    ++fronts_behind;
                } else if (sighting.hit) {
                    onward.push_back({sighting.ray.origin, sighting.distance + 1e-3f * scout.size(),
                                      sighting.ray.direction});
                }
            }
            sightings = scout.look(onward);
        }
    }
    return fronts_behind * 10 > rays;
}

std::optional<Vec3f> open_side(const Scout& scout, const Bearings& bearings) {
    constexpr int steps = 4;
    constexpr float step = 0.9f / steps;
    for (const Vec3f side : {bearings.front, -bearings.front, bearings.right, -bearings.right}) {
        const Bearings facing{cross(bearings.up, side), bearings.up, side};
        std::vector<Ray> rays;
        for (int i = -steps; i <= steps; ++i) {
            for (int j = -steps; j <= steps; ++j) {
                rays.push_back({.origin = within_bounds(scout, facing, static_cast<float>(i) * step,
                                                        static_cast<float>(j) * step, 2),
                                .direction = -side});
            }
        }
        const auto deep = std::ranges::count_if(scout.look(rays), [&](const Sighting& sighting) {
            return sighting.glass ||
                   (sighting.front() && sighting.distance > 1.2f * half_extent(scout, side));
        });
        if (static_cast<std::size_t>(deep) * 4 > rays.size() * 3) return side;
    }
    return {};
}

Viewpoint best_view(const Scout& scout, const Bearings& bearings, std::span<const Vec3f> rooms,
                    Slopes slopes) {
    Vec3f middle;
    for (const Vec3f room : rooms) middle += room / static_cast<float>(rooms.size());
    Viewpoint best{middle, middle - bearings.front * scout.size()};
    float best_score = -std::numeric_limits<float>::infinity();
    for (const Vec3f eye : rooms) {
        const Vec3f level =
            (middle - eye - bearings.up * dot(middle - eye, bearings.up)) / scout.size();
        if (length(level) < 1e-3f) continue;
        const Vec3f forward = normalize(level);
        const std::vector<Sighting> view = scout.look_ahead(
            eye, forward, cross(forward, bearings.up) * slopes.x, bearings.up * slopes.y, 20, 12);
        const float score = view_score(view, scout.size());
        if (score <= best_score) continue;
        best_score = score;
        const Vec3f gaze = forward + bearings.up * detail_elevation(view, bearings.up);
        best = {eye, eye + gaze * (length(level) * scout.size())};
    }
    return best;
}

}  // namespace pluck::renderer
