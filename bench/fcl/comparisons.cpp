#include "fcl/comparisons.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

#include <pluck/accel/runtime.hpp>
#include <pluck/internal/split_mix.hpp>
#include <pluck/internal/stopwatch.hpp>

#include "bench/measure/timing.hpp"
#include "fcl/fcl_peer.hpp"

namespace pluck::bench {
namespace {

int repeats_within(double seconds, double seconds_per_repeat) {
    return static_cast<int>(std::clamp(seconds / seconds_per_repeat, 1.0, 9.0));
}

Comparison time_both(Comparison comparison, const TimedJob& ours, const TimedJob& theirs,
                     int repeats) {
    const std::vector<Timing> times = time_interleaved(std::array{ours, theirs}, repeats);
    comparison.pluck_seconds = times[0].median;
    comparison.fcl_seconds = times[1].median;
    return comparison;
}

// The first pass warms up, compares the answers, and finds how many poses there is time for.
template <class Ours, class Theirs, class Agree>
Comparison compare_queries(std::string workload, std::size_t poses, double seconds,
                           const Ours& ours, const Theirs& theirs, const Agree& agree) {
    Comparison comparison{std::move(workload)};
    const Stopwatch watch;
    do {
        comparison.disagreements += !agree(ours(comparison.items), theirs(comparison.items));
    } while (++comparison.items < poses && watch.seconds() < seconds / 2);
    const auto pass = [count = comparison.items](const auto& query) {
        return [count, &query] {
            return seconds_of([&] {
                for (std::size_t i = 0; i < count; ++i) query(i);
            });
        };
    };
    const double spent = watch.seconds();
    return time_both(comparison, pass(ours), pass(theirs), repeats_within(seconds - spent, spent));
}

Comparison compare_builds(const Mesh& mesh, std::string_view preset, FclPeer& peer,
                          double seconds) {
    const auto ours = [&] {
        std::optional<ProximityTree> tree;
        return seconds_of([&] { tree.emplace(mesh, preset); });
    };
    const auto theirs = [&] {
        peer.clear_first();
        return seconds_of([&] { peer.build_first(); });
    };
    return time_both({"build", 1}, ours, theirs, repeats_within(seconds / 2, theirs()));
}

double time_two_threads(const ProximityTree& a, const ProximityTree& b,
                        const scenes::Scenario& scenario, const Comparison& distances) {
    // Enough poses for a tenth of a second, so that waking a thread does not count.
    const double seconds = std::max(0.1, distances.pluck_seconds);
    std::vector<Transform> poses(std::lround(seconds / distances.pluck_seconds) * distances.items);
    for (std::size_t i = 0; i < poses.size(); ++i) {
        const auto& [pose_a, pose_b] = scenario.frames[i % distances.items];
        poses[i] = inverse(pose_a) * pose_b;
    }
    const auto on = [&](int threads) -> TimedJob {
        return [&, threads] {
            const ThreadLimit limit(threads);
            return seconds_of([&] { distance_each(a, {}, b, poses); });
        };
    };
    const auto times = time_interleaved(std::array{on(1), on(2)}, repeats_within(1, seconds));
    return times[0].median / times[1].median;
}

// Shoemake's uniform rotation. It takes the x axis to a uniform direction as well.
Transform random_rotation(scenes::SplitMix64& random) {
    const double share = random.between(0, 1), low = std::sqrt(1 - share), high = std::sqrt(share);
    const double first = random.between(0, 2 * std::numbers::pi);
    const double second = random.between(0, 2 * std::numbers::pi);
    return rotation_from_quaternion(low * std::sin(first), low * std::cos(first),
                                    high * std::sin(second), high * std::cos(second));
}

Transform random_pose(scenes::SplitMix64& random) {
    Transform pose = random_rotation(random);
    pose.translation = random_rotation(random).x;
    pose.translation *= random.between(0.8, 2.4);
    return pose;
}

}  // namespace

scenes::Scenario against_itself(const Mesh& mesh, int poses) {
    const Vec3d center(mesh.bounds().center());
    const double side = max_component(mesh.bounds().size()), scale = side > 0 ? 2 / side : 1;
    std::vector<Vec3d> positions;
    for (const Vec3f& vertex : mesh.vertices()) {
        positions.push_back((Vec3d(vertex) - center) * scale);
    }
    const Mesh scaled =
        Mesh::from_positions(positions, {mesh.triangles().begin(), mesh.triangles().end()});
    scenes::Scenario scenario{scaled, scaled};
    scenes::SplitMix64 random(1);
    for (int i = 0; i < poses; ++i) scenario.frames.push_back({{}, random_pose(random)});
    return scenario;
}

FclResults compare_with_fcl(const scenes::Scenario& scenario, std::string_view preset,
                            double seconds) {
    std::optional<ThreadLimit> one_thread(1);
    FclPeer peer(scenario);
    const ProximityTree a(scenario.a, preset);
    const bool same_mesh = scenario.b.triangles().data() == scenario.a.triangles().data();
    const ProximityTree b = same_mesh ? a : ProximityTree(scenario.b, preset);
    const auto& frames = scenario.frames;
    const auto collisions = [&](bool all_pairs) {
        return [&, all_pairs](std::size_t i) {
            return collide(a, frames[i].a, b, frames[i].b, {all_pairs}).pairs;
        };
    };

    FclResults result{.pluck_bytes = a.stats().bytes, .fcl_bytes = peer.first_bytes()};
    result.comparisons = {
        compare_queries(
            "distance", frames.size(), seconds,
            [&](std::size_t i) { return distance(a, frames[i].a, b, frames[i].b).distance; },
            [&](std::size_t i) { return peer.distance(i); },
            [](double ours, double theirs) { return std::abs(ours - theirs) <= 1e-12; }),
        compare_queries(
            "first_contact", frames.size(), seconds, collisions(false),
            [&](std::size_t i) { return peer.collide(i, false); },
            [](const auto& ours, const auto& theirs) { return ours.size() == theirs.size(); }),
        compare_queries(
            "all_pairs", frames.size(), seconds, collisions(true),
            [&](std::size_t i) { return peer.collide(i, true); },
            [](const auto& ours, auto theirs) {
                std::ranges::sort(theirs);
                return ours == theirs;
            }),
        compare_builds(scenario.a, preset, peer, seconds)};

    const std::size_t sampled = result.comparisons[1].items;
    for (std::size_t i = 0; i < sampled; ++i) result.colliding_share += collisions(false)(i).size();
    result.colliding_share /= sampled;
    one_thread.reset();
    if (thread_count() > 1) {
        result.two_thread_speedup = time_two_threads(a, b, scenario, result.comparisons[0]);
    }
    return result;
}

}  // namespace pluck::bench
