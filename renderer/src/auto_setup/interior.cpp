#include "auto_setup/interior.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace pluck::renderer {
namespace {

/// Half the width of the bounds along a direction.
float half_extent(const VisibilitySampler& sampler, Vec3f direction) {
    return dot(sampler.bounds().size(), abs(direction)) / 2;
}

/// The point of the bounds with these coordinates, each from -1 to 1.
Vec3f within_bounds(const VisibilitySampler& sampler, const ViewBasis& axes, float x, float y,
                    float z) {
    const auto along = [&](Vec3f axis, float t) { return axis * (t * half_extent(sampler, axis)); };
    return sampler.bounds().center() + along(axes.right, x) + along(axes.up, y) +
           along(axes.front, z);
}

bool is_room(const VisibilitySampler& sampler, Vec3f point, Vec3f up) {
    const Ray down{.origin = point, .direction = -up};
    const VisibilitySample floor = sampler.cast({&down, 1})[0];
    if (dot(floor.normal, up) < 0.98f && !floor.glass) return false;
    const Enclosure around = sampler.enclosure(point);
    return around.open < most_open_indoors && around.front > 0.7f &&
           around.mean_distance > 0.03f * sampler.size();
}

/// Whether most of the rooms have nothing but glass, if that, in this direction.
bool look_out(const VisibilitySampler& sampler, std::span<const Vec3f> rooms, Vec3f direction) {
    std::vector<Ray> rays;
    for (const Vec3f room : rooms) rays.push_back({.origin = room, .direction = direction});
    const auto open = std::ranges::count_if(sampler.cast(rays), [](const VisibilitySample& sample) {
        return !sample.hit || sample.glass;
    });
    return static_cast<std::size_t>(open) * 2 > rooms.size();
}

/// Whether a ray sees a surface unlike that of the ray before it.
bool is_detail(std::span<const VisibilitySample> view, std::size_t i) {
    return i > 0 && dot(view[i].normal, view[i - 1].normal) < 0.9f;
}

/// Deep views score high, and so do those with much detail.
float view_score(std::span<const VisibilitySample> view, float size) {
    float score = 0;
    for (std::size_t i = 0; i < view.size(); ++i) {
        const VisibilitySample& sample = view[i];
        score += std::log2(sample.front() ? std::max(sample.distance / size, 1e-3f) : 0.05f);
        if (is_detail(view, i)) score += 1;
    }
    return score;
}

/// The mean sine of the elevation of a view's detail.
float detail_elevation(std::span<const VisibilitySample> view, Vec3f up) {
    float sum = 0, count = 1;
    for (std::size_t i = 0; i < view.size(); ++i) {
        if (!is_detail(view, i)) continue;
        sum += dot(view[i].ray.direction, up);
        count += 1;
    }
    return sum / count;
}

}  // namespace

std::vector<Vec3f> find_rooms(const VisibilitySampler& sampler, const ViewBasis& basis) {
    constexpr int steps = 5;
    constexpr float step = 0.85f / steps;
    std::vector<Vec3f> rooms;
    for (const float height : {-0.7f, -0.4f, 0.15f}) {
        for (int i = -steps; i <= steps; ++i) {
            for (int j = -steps; j <= steps; ++j) {
                const Vec3f point = within_bounds(sampler, basis, static_cast<float>(i) * step,
                                                  height, static_cast<float>(j) * step);
                if (is_room(sampler, point, basis.up)) rooms.push_back(point);
            }
        }
    }
    return rooms;
}

bool has_interior_objects(const VisibilitySampler& sampler, std::span<const Vec3f> rooms) {
    // A ray that goes on through what it hit, and meets another front, was stopped by an object.
    std::size_t rays = 0, fronts_behind = 0;
    for (std::size_t i = 0; i < rooms.size(); i += 1 + rooms.size() / 16) {
        std::vector<VisibilitySample> samples = sampler.cast_sphere(rooms[i]);
        rays += samples.size();
        for (int layer = 0; layer < 4; ++layer) {
            std::vector<Ray> onward;
            for (const VisibilitySample& sample : samples) {
                if (layer > 0 && sample.front()) {
                    ++fronts_behind;
                } else if (sample.hit) {
                    onward.push_back({sample.ray.origin, sample.distance + 1e-3f * sampler.size(),
                                      sample.ray.direction});
                }
            }
            samples = sampler.cast(onward);
        }
    }
    return fronts_behind * 10 > rays;
}

std::optional<Vec3f> open_side(const VisibilitySampler& sampler, const ViewBasis& basis,
                               std::span<const Vec3f> rooms) {
    constexpr int steps = 4;
    constexpr float step = 0.9f / steps;
    for (const Vec3f side : {basis.front, -basis.front, basis.right, -basis.right}) {
        const ViewBasis facing{cross(basis.up, side), basis.up, side};
        std::vector<Ray> rays;
        for (int i = -steps; i <= steps; ++i) {
            for (int j = -steps; j <= steps; ++j) {
                rays.push_back(
                    {.origin = within_bounds(sampler, facing, static_cast<float>(i) * step,
                                             static_cast<float>(j) * step, 2),
                     .direction = -side});
            }
        }
        const auto deep =
            std::ranges::count_if(sampler.cast(rays), [&](const VisibilitySample& sample) {
                return sample.glass ||
                       (sample.front() && sample.distance > 1.2f * half_extent(sampler, side));
            });
        if (static_cast<std::size_t>(deep) * 4 > rays.size() * 3 && look_out(sampler, rooms, side))
            return side;
    }
    return {};
}

Viewpoint best_view(const VisibilitySampler& sampler, const ViewBasis& basis,
                    std::span<const Vec3f> rooms, Lens lens) {
    const FovTangents tangents = lens.tangents();
    Vec3f middle = rooms.empty() ? sampler.bounds().center() : Vec3f{};
    for (const Vec3f room : rooms) middle += room / static_cast<float>(rooms.size());
    Viewpoint best{middle, middle - basis.front * sampler.size(), lens};
    float best_score = -std::numeric_limits<float>::infinity();
    for (const Vec3f eye : rooms) {
        const Vec3f level =
            (middle - eye - basis.up * dot(middle - eye, basis.up)) / sampler.size();
        if (length(level) < 1e-3f) continue;
        const Vec3f forward = normalize(level);
        const std::vector<VisibilitySample> view = sampler.cast_grid(
            eye, forward, cross(forward, basis.up) * tangents.x, basis.up * tangents.y, 20, 12);
        const float score = view_score(view, sampler.size());
        if (score <= best_score) continue;
        best_score = score;
        const Vec3f view_direction = forward + basis.up * detail_elevation(view, basis.up);
        best = {eye, eye + view_direction * (length(level) * sampler.size()), lens};
    }
    return best;
}

}  // namespace pluck::renderer
