#include "embree/agreement.hpp"

#include <cmath>

#include <pluck/error.hpp>

namespace pluck::bench {

void count_differences(std::span<const Hit> ours, const EmbreeRays& theirs, Outcome& outcome) {
    const Mesh& mesh = theirs.scene().mesh();
    const Variation& variation = theirs.scene().variation();
    const double tolerance = 1e-5 * variation.size(mesh);
    for (std::size_t i = 0; i < ours.size(); ++i) {
        const Hit &hit = ours[i], other = theirs.hit(i);
        if (!hit || !other) {
            outcome.disagreements += hit || other;
            continue;
        }
        // Pluck's point is found from its triangle, so that a wrong id cannot pass for a tie.
        const Ray& ray = theirs.ray(i);
        const auto [a, b, c] = variation.corners(mesh, hit);
        const Vec3d point = a + (b - a) * double{hit.u} + (c - a) * double{hit.v};
        const auto is_at = [&](double t) {
            return length(Vec3d(ray.origin) + Vec3d(ray.direction) * t - point) <= tolerance;
        };
        if (!is_at(hit.t) || !is_at(other.t)) {
            ++outcome.disagreements;
        } else if (hit.triangle != other.triangle || hit.instance != other.instance) {
            ++outcome.ties;
        }
    }
}

void count_differences(std::span<const std::uint8_t> ours, const EmbreeRays& theirs,
                       Outcome& outcome) {
    for (std::size_t i = 0; i < ours.size(); ++i) {
        outcome.disagreements += (ours[i] != 0) != theirs.is_occluded(i);
    }
}

void check_agreement(const std::string& workload, const Outcome& outcome) {
    // Embree is not watertight, so rays that graze a triangle or the rim of a hole may differ.
    constexpr std::size_t per_million = 30, in_any_run = 2;
    const std::size_t allowed = in_any_run + outcome.items * per_million / 1'000'000;
    if (outcome.disagreements > allowed) {
        throw Error("Pluck and Embree disagree on " + std::to_string(outcome.disagreements) +
                    " answers of the " + workload + " workload, where rounding explains " +
                    std::to_string(allowed));
    }
}

}  // namespace pluck::bench
