#include "auto_setup/up_axis.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "auto_setup/visibility.hpp"

namespace pluck::renderer {
namespace {

constexpr int plan_side = 48;

/// What parallel rays along an axis find, from below and from above.
struct Profile {
    float coverage = 0;   ///< The share of the bounds' plan that the subject fills.
    float flat_base = 0;  ///< The share of that which lies flat at the base.
    float asymmetry = 0;  ///< The mean difference of the two depths, over the height.
    float sheet = 0;      ///< The share where both rays meet the same surface.
    float base = 0;       ///< How far above the bottom it is, since things may poke through it.
    bool has_feet = false;
};

/// Whether the cells of the plan that touch the ground form three or more patches that span it.
bool are_feet(std::vector<bool> touching) {
    int patches = 0;
    Box3f span;
    std::vector<int> pending;
    for (int first = 0; first < plan_side * plan_side; ++first) {
        if (!touching[first]) continue;
        ++patches;
        for (pending = {first}; !pending.empty();) {
            const int column = pending.back() % plan_side, row = pending.back() / plan_side;
            pending.pop_back();
            span.extend(Vec3f{static_cast<float>(column), static_cast<float>(row), 0});
            for (int y = std::max(row - 1, 0); y < std::min(row + 2, plan_side); ++y) {
                for (int x = std::max(column - 1, 0); x < std::min(column + 2, plan_side); ++x) {
                    if (touching[y * plan_side + x]) pending.push_back(y * plan_side + x);
                    touching[y * plan_side + x] = false;
                }
            }
        }
    }
    return patches >= 3 && std::min(span.size().x, span.size().y) > 0.6f * plan_side;
}

Profile measure_profile(const World& world, const Box3f& bounds, int up) {
    constexpr int grid = plan_side;
    const int u = (up + 1) % 3, v = (up + 2) % 3;
    const float margin = 0.01f * max_component(bounds.size()), height = bounds.size()[up];
    std::vector<Ray> rays;
    for (int cell = 0; cell < grid * grid; ++cell) {
        const int column = cell % grid, row = cell / grid;
        for (const float sign : {1.f, -1.f}) {
            Ray ray{.origin = bounds.lower, .t_max = height + 2 * margin};
            ray.origin[u] += bounds.size()[u] * (static_cast<float>(column) + 0.5f) / grid;
            ray.origin[v] += bounds.size()[v] * (static_cast<float>(row) + 0.5f) / grid;
            ray.origin[up] += sign > 0 ? -margin : height + margin;
            ray.direction[up] = sign;
            rays.push_back(ray);
        }
    }
    const std::vector<VisibilitySample> samples = VisibilitySampler(world).cast(rays);
    const float tolerance = margin / 10;
    Profile sum;
    std::vector<float> undersides;
    std::vector<bool> touching(samples.size() / 2);
    for (std::size_t i = 0; i < samples.size(); i += 2) {
        if (!samples[i].hit || !samples[i + 1].hit) continue;
        const float below = samples[i].distance - margin, above = samples[i + 1].distance - margin;
        sum.coverage += 1;
        undersides.push_back(below);
        touching[i / 2] = below < 0.01f * height;
        sum.asymmetry += std::abs(below - above) / (height + margin);
        sum.sheet += static_cast<float>(below + above > height - tolerance);
    }
    if (undersides.empty()) return {};
    const float hits = sum.coverage;
    const auto flat_share = [&](float level) {
        const auto is_level = [&](float depth) { return std::abs(depth - level) < tolerance; };
        return static_cast<float>(std::ranges::count_if(undersides, is_level)) / hits;
    };
    std::ranges::sort(undersides);
    const float median = undersides[undersides.size() / 2];
    const float base = median < 0.15f * height && flat_share(median) > 0.5f ? median : 0;
    return {hits / (grid * grid), flat_share(base), sum.asymmetry / hits, sum.sheet / hits, base,
            are_feet(touching)};
}

/// The share of the subject's plan that its lowest points span, or 0 if they lie to one side, so
/// that it would topple.
float support_share(const Subject& subject, int up, float base_height) {
    const Box3f& bounds = subject.bounds;
    const float base_top = bounds.lower[up] + base_height + 0.03f * bounds.size()[up];
    Box3f base;
    for (const Vec3f point : subject.hull_points) {
        if (point[up] <= base_top) base.extend(point);
    }
    float share = 1;
    for (const int axis : {(up + 1) % 3, (up + 2) % 3}) {
        const float middle = bounds.center()[axis];
        if (!(base.lower[axis] < middle && middle < base.upper[axis])) return 0;
        share *= base.size()[axis] / bounds.size()[axis];
    }
    return share;
}

/// The share of the subject's details that lie in its lower half.
float low_detail_share(const Subject& subject, int up) {
    const auto low = std::ranges::count_if(subject.details, [&](const DetailSample& detail) {
        return detail.point[up] < subject.bounds.center()[up];
    });
    return static_cast<float>(low) / static_cast<float>(subject.details.size());
}

/// Whether a backdrop lies flat right under the subject.
bool has_floor(const Subject& subject, int up) {
    const float size = max_component(subject.bounds.size());
    return std::ranges::any_of(subject.backdrops, [&](const Box3f& backdrop) {
        const bool flat = backdrop.size()[up] < 0.03f * max_component(backdrop.size());
        const float level = flat ? backdrop.upper[up] : backdrop.lower[up];
        return std::abs(subject.bounds.lower[up] - level) < 0.1f * size;
    });
}

/// The signs that an axis is up, each worth a point or so. None is enough for every kind of model.
float upright_score(const World& world, const Subject& subject, int up) {
    const Vec3f size = subject.bounds.size();
    const float narrow_side = std::min(size[(up + 1) % 3], size[(up + 2) % 3]);
    const Profile profile = measure_profile(world, subject.bounds, up);
    const double bottom =
        world.geometry().tree().origin()[up] + subject.bounds.lower[up] + profile.base;

    const float rests = profile.has_feet ? 1 : std::min(2 * profile.flat_base, 1.f);
    // Without a flat base or feet, slender is unsteady: a car could stand on its tail, but does
    // not.
    const float slenderness = size[up] > narrow_side ? size[up] / narrow_side : 1;
    const float stands =
        std::sqrt(support_share(subject, up, profile.base) * (rests + (1 - rests) / slenderness));
    // Things are often alike on the left and the right, and seldom at the top and the bottom.
    const float has_top = std::min(profile.asymmetry / 0.03f, 1.f);
    // Where the outside does not tell, as a closed room's does not, furniture stands on the floor.
    const float furnished = (1 - has_top) * std::max(2 * low_detail_share(subject, up) - 1, 0.f);
    const bool on_zero = std::abs(bottom) <= 0.01 * size[up];
    // Plates and terrain lie down. A figure may be as thin, but fills little of its plan.
    const bool low = size[up] < (profile.sheet > 0.9f ? 0.7f : 0.25f) * narrow_side;
    const float lies = low ? 3 * profile.coverage * profile.coverage : 0;
    return stands + rests + has_top + furnished + lies + (on_zero ? 1.f : 0.f) +
           (has_floor(subject, up) ? 4.f : 0.f);
}

}  // namespace

Vec3d guess_up(const World& world, const Subject& subject) {
    constexpr float clear_margin = 0.4f;
    const float y = upright_score(world, subject, 1), z = upright_score(world, subject, 2);
    return z > y + clear_margin ? Vec3d{0, 0, 1} : Vec3d{0, 1, 0};
}

}  // namespace pluck::renderer
