// First hits and occlusion: traced in floats, and confirmed in doubles.
#include <algorithm>
#include <cmath>
#include <vector>

#include "rays/mixed/world_ray_state.hpp"
#include "rays/queries/ray_model.hpp"

namespace pluck {

InstanceHit WorldRayTree::State::refine(const WorldRay& ray, const Hit& hit) const {
    const Mesh& mesh = mesh_of(hit.instance);
    const WorldRay seen = local(ray, hit.instance);
    WorldHit found = accel::meet_plane(seen.origin - mesh.origin(), seen.direction,
                                       mesh.precise_corners(hit.triangle));
    found.triangle = hit.triangle;
    return {found, hit.instance};
}

InstanceHit WorldRayTree::State::settle(const WorldRay& ray) const {
    InstanceHit found;
    if (!instanced) {
        cast_rays(tree, {&ray, 1}, {static_cast<WorldHit*>(&found), 1});
        return found;
    }
    const auto in_range = [&](const Hit& candidate) {
        const double t = refine(ray, candidate).t;
        return std::isfinite(t) && t >= ray.t_min && t <= ray.t_max;
    };
    const Ray rounded = rounder.round(ray, rounding_margin);
    Hit hit;
    tree.intersect({&rounded, 1}, {&hit, 1}, {.filter = in_range});
    if (!hit) return found;
    found = refine(ray, hit);
    found.u = std::clamp(found.u, 0.0, 1.0);
    found.v = std::clamp(found.v, 0.0, 1 - found.u);
    return found;
}

void WorldRayTree::intersect(std::span<const WorldRay> rays, std::span<InstanceHit> hits) const {
    accel::check_batch(rays.size(), hits.size());
    const State& state = *state_;
    const auto confirm = [&](const WorldRay& ray, const Hit& hit) {
        const InstanceHit refined = state.refine(ray, hit);
        return state.rounder.is_beyond_doubt(ray, refined) ? refined : state.settle(ray);
    };
    if (rays.size() == 1) {
        const Ray rounded = state.rounder.round(rays[0], State::rounding_margin);
        const Hit hit = state.tree.intersect(rounded);
        hits[0] = hit ? confirm(rays[0], hit) : InstanceHit{};
        return;
    }
    std::vector<Ray> rounded(rays.size());
    for (std::size_t i = 0; i < rays.size(); ++i) {
        rounded[i] = state.rounder.round(rays[i], State::rounding_margin);
    }
    std::vector<Hit> chosen(rays.size());
    state.tree.intersect(rounded, chosen);
    for (std::size_t i = 0; i < rays.size(); ++i) {
        hits[i] = chosen[i] ? confirm(rays[i], chosen[i]) : InstanceHit{};
    }
}

// Floats answer for the middle of each ray. Its ends, which often lie on or near surfaces, are left
// to `intersect`.
void WorldRayTree::occluded(std::span<const WorldRay> rays, std::span<std::uint8_t> flags) const {
    accel::check_batch(rays.size(), flags.size());
    // Far more than the rounding, as a ray may leave a surface at a shallow angle.
    constexpr double end_margin = 0x1p-12;
    const accel::RayRounder& rounder = state_->rounder;
    std::vector<Ray> middles(rays.size());
    for (std::size_t i = 0; i < rays.size(); ++i) middles[i] = rounder.round(rays[i], -end_margin);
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
