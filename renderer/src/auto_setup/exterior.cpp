#include "auto_setup/exterior.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "geometry/angles.hpp"

namespace pluck::renderer {
namespace {

/// The share of the surface seen from one side that faces more of the model.
float concavity(const VisibilitySampler& sampler, const ViewBasis& side) {
    constexpr int grid = 48;
    const Vec3f size = sampler.bounds().size();
    const auto slope = [&](Vec3f axis) {
        return axis * (dot(size, abs(axis)) / (8 * sampler.size()));
    };
    std::vector<Ray> outward;
    for (const VisibilitySample& sample :
         sampler.cast_grid(sampler.bounds().center() + side.front * (4 * sampler.size()),
                           -side.front, slope(side.right), slope(side.up), grid, grid)) {
        if (!sample.front()) continue;
        const Vec3f point = sample.ray.origin + sample.ray.direction * sample.distance;
        outward.push_back({point, 0.02f * sampler.size(), sample.normal});
    }
    const auto facing = std::ranges::count_if(sampler.cast(outward), &VisibilitySample::hit);
    return static_cast<float>(facing) / static_cast<float>(outward.size() + 1);
}

/// From the front, the right and above, turned towards the broadest side, and looking down more on
/// a low subject. `corner` counts the four such directions: front right, front left, and behind.
Vec3f three_quarter_direction(const Box3f& bounds, const ViewBasis& basis, int corner, bool high) {
    const Vec3f size = bounds.size();
    const float width = dot(size, abs(basis.right)), height = dot(size, abs(basis.up)),
                depth = dot(size, abs(basis.front));
    const double azimuth = radians(depth > 1.5f * width ? 60 : 28);
    const double elevation = radians(high ? 55 : height < 0.4f * std::min(width, depth) ? 40 : 20);
    const Vec3d level = Vec3d(corner < 2 ? basis.front : -basis.front) * std::cos(azimuth) +
                        Vec3d(corner % 3 == 0 ? basis.right : -basis.right) * std::sin(azimuth);
    return Vec3f(level * std::cos(elevation) + Vec3d(basis.up) * std::sin(elevation));
}

}  // namespace

ViewBasis orient_to_front(const VisibilitySampler& sampler, const ViewBasis& basis) {
    const ViewBasis behind{-basis.right, basis.up, -basis.front};
    constexpr float clear_margin = 0.03f;
    return concavity(sampler, behind) > concavity(sampler, basis) + clear_margin ? behind : basis;
}

Viewpoint fit_in_view(std::span<const Vec3f> points, const Box3f& bounds, Vec3f back, Vec3f up,
                      Lens lens, float filled) {
    const FovTangents tangents{lens.tangents().x * filled, lens.tangents().y * filled};
    const Vec3f right = normalize(cross(up, back)), above = cross(back, right),
                center = bounds.center();
    // Each side of the frustum is pushed in until it touches; opposite sides meet at the eye.
    constexpr float none = -std::numeric_limits<float>::infinity();
    Vec3f high{none, none, none}, low = high;
    for (const Vec3f point : points) {
        const Vec3f offset = point - center;
        const Vec3f across{dot(offset, right), dot(offset, above), 0};
        const Vec3f widening = Vec3f{tangents.x, tangents.y, 1} * dot(offset, back);
        high = max(high, widening + across);
        low = max(low, widening - across);
    }
    const float distance =
        std::max({(high.x + low.x) / (2 * tangents.x), (high.y + low.y) / (2 * tangents.y),
                  high.z + 0.01f * max_component(bounds.size())});
    const Vec3f target = center + right * ((high.x - low.x) / 2) + above * ((high.y - low.y) / 2);
    return {target + back * distance, target, lens};
}

Viewpoint outside_view(const VisibilitySampler& sampler, const Subject& subject,
                       const ViewBasis& basis, Lens lens, Lens wide) {
    constexpr float filled = 0.86f;
    // A mesh may be wound either way, unless its backs are not drawn.
    const float back_weight = sampler.world().features().culling ? 0 : 0.7f;
    // To compare the candidates it is enough to fit them roughly.
    std::vector<Vec3f> some_points;
    for (std::size_t i = 0; i < subject.hull_points.size();
         i += 1 + subject.hull_points.size() / 8192) {
        some_points.push_back(subject.hull_points[i]);
    }
    struct Candidate {
        Vec3f back;
        Lens lens;
        float shown;
    };
    std::vector<Candidate> candidates;  // in the order of preference
    for (const Lens tried : {lens, wide}) {
        for (const bool high : {false, true}) {
            for (int corner = 0; corner < 4; ++corner) {
                const Vec3f back = three_quarter_direction(subject.bounds, basis, corner, high);
                const Viewpoint view =
                    fit_in_view(some_points, subject.bounds, back, basis.up, tried, filled);
                candidates.push_back(
                    {back, tried,
                     sampler.visible_share(subject.details, view, basis.up, back_weight)});
            }
        }
    }
    const float most = std::ranges::max(candidates, {}, &Candidate::shown).shown;
    const Candidate chosen = *std::ranges::find_if(candidates, [&](const Candidate& candidate) {
        return candidate.shown >= 0.6f * most - 0.01f;
    });
    return fit_in_view(subject.hull_points, subject.bounds, chosen.back, basis.up, chosen.lens,
                       filled);
}

}  // namespace pluck::renderer
