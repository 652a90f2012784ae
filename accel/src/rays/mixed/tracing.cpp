// First hits and occlusion: traced in floats, and confirmed in doubles.
#include <algorithm>
#include <cmath>
#include <vector>

#include "rays/mixed/runs.hpp"
#include "rays/mixed/world_ray_state.hpp"
#include "rays/queries/ray_model.hpp"

namespace pluck {

InstanceHit WorldRayTree::State::settle(const WorldRay& ray) const {
    InstanceHit found;
    if (!instanced) {
        cast_rays(tree, {&ray, 1}, {static_cast<WorldHit*>(&found), 1});
        return found;
    }
    const auto refine = [&](const Hit& hit) {
        return accel::meet_plane(beside_corners(ray, hit), corners_of(hit));
    };
    const auto in_range = [&](const Hit& candidate) {
        const double t = refine(candidate).t;
        return std::isfinite(t) && t >= ray.t_min && t <= ray.t_max;
    };
    const Ray rounded = rounder.round(ray, rounding_margin);
    Hit hit;
    tree.intersect({&rounded, 1}, {&hit, 1}, {.filter = in_range});
    if (!hit) return found;
    const WorldHit refined = refine(hit);
    const double u = std::clamp(refined.u, 0.0, 1.0);
    return {{refined.t, u, std::clamp(refined.v, 0.0, 1 - u), hit.triangle}, hit.instance};
}

InstanceHit WorldRayTree::State::confirm(const WorldRay& ray, const Hit& hit) const {
    const WorldRay seen = beside_corners(ray, hit);
    const WorldHit refined = accel::meet_plane(seen, corners_of(hit));
    if (!rounder.is_beyond_doubt(seen, refined)) return settle(ray);
    return {{refined.t, refined.u, refined.v, hit.triangle}, hit.instance};
}

// Most of the time would go to waiting for triangles and vertices, so those are asked for early.
void WorldRayTree::State::confirm_all(std::span<const WorldRay> rays, std::span<const Hit> chosen,
                                      std::span<InstanceHit> results) const {
    std::vector<std::size_t> hitting(rays.size());
    std::size_t count = 0;
    for (std::size_t i = 0; i < rays.size(); ++i) {
        results[i] = {};
        hitting[count] = i;
        count += chosen[i] ? 1 : 0;
    }
    const auto prefetch = [&](std::size_t k) {
        constexpr std::size_t ahead = 12;
        if (k + 2 * ahead >= count) return;
        const Hit &later = chosen[hitting[k + 2 * ahead]], &next = chosen[hitting[k + ahead]];
        __builtin_prefetch(&mesh_of(later.instance).triangles()[later.triangle]);
        const Mesh& mesh = mesh_of(next.instance);
        for (const std::uint32_t vertex : mesh.triangles()[next.triangle]) {
            if (!mesh.has_doubles()) __builtin_prefetch(&mesh.vertices()[vertex]);
        }
    };

    accel::HitRun run;
    for (std::size_t first = 0; first < count; first += run.size) {
        run.size = std::min(accel::HitRun::capacity, count - first);
        for (std::size_t k = 0; k < run.size; ++k) {
            prefetch(first + k);
            const std::size_t i = hitting[first + k];
            run.set(k, beside_corners(rays[i], chosen[i]), corners_of(chosen[i]));
        }
        accel::refine_hits(rounder, run);
        for (std::size_t k = 0; k < run.size; ++k) {
            const std::size_t i = hitting[first + k];
            if (run.is_beyond_doubt[k]) [[likely]] {
                results[i] = {{run.t[k], run.u[k], run.v[k], chosen[i].triangle},
                              chosen[i].instance};
            } else {
                results[i] = settle(rays[i]);
            }
        }
    }
}

void WorldRayTree::intersect(std::span<const WorldRay> rays, std::span<InstanceHit> hits) const {
    accel::check_batch(rays.size(), hits.size());
    const State& state = *state_;
    if (rays.size() == 1) {
        const Hit hit = state.tree.intersect(state.rounder.round(rays[0], State::rounding_margin));
        hits[0] = hit ? state.confirm(rays[0], hit) : InstanceHit{};
        return;
    }
    std::vector<Ray> rounded(rays.size());
    accel::round_rays(state.rounder, rays, State::rounding_margin, rounded);
    std::vector<Hit> chosen(rays.size());
    state.tree.intersect(rounded, chosen);
    state.confirm_all(rays, chosen, hits);
}

// Floats answer for the middle of each ray. Its ends, which often lie on or near surfaces, are left
// to `intersect`.
void WorldRayTree::occluded(std::span<const WorldRay> rays, std::span<std::uint8_t> flags) const {
    accel::check_batch(rays.size(), flags.size());
    // Far more than the rounding, as a ray may leave a surface at a shallow angle.
    constexpr double end_margin = 0x1p-12;
    const accel::RayRounder& rounder = state_->rounder;
    std::vector<Ray> middles(rays.size());
    accel::round_rays(rounder, rays, -end_margin, middles);
    state_->tree.occluded(middles, flags);

    std::vector<WorldRay> ends;
    std::vector<std::size_t> owners;
    for (std::size_t i = 0; i < rays.size(); ++i) {
        if (flags[i]) continue;
        const WorldRay& ray = rays[i];
        const double overlap = rounder.slack(ray, 2 * end_margin);
        const auto add_end = [&](double t) {
            if (!rounder.surrounds(ray, t)) return;
            ends.push_back({ray.origin, ray.direction, std::max(ray.t_min, t - overlap),
                            std::min(ray.t_max, t + overlap)});
            owners.push_back(i);
        };
        add_end(ray.t_min);
        add_end(ray.t_max);
    }
    std::vector<InstanceHit> hits(ends.size());
    intersect(ends, hits);
    for (std::size_t i = 0; i < ends.size(); ++i) {
        if (hits[i]) flags[owners[i]] = 1;
    }
}

}  // namespace pluck
