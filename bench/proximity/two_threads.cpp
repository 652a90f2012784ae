#include "proximity/two_threads.hpp"

#include <array>
#include <limits>

#include <pluck/accel/proximity.hpp>
#include <pluck/accel/runtime.hpp>

namespace pluck::bench {
namespace {

double two_thread_speedup(const Inputs& inputs) {
    const scenes::Scenario& scenario = inputs.scenario.value();
    const ProximityTree a(scenario.a, inputs.preset);
    const bool same_mesh = scenario.b.triangles().data() == scenario.a.triangles().data();
    const ProximityTree b = same_mesh ? a : ProximityTree(scenario.b, inputs.preset);
    std::vector<Transform> poses;
    const auto on = [&](int threads) -> TimedJob {
        return [&, threads] {
            const ThreadLimit limit(threads);
            return seconds_of([&] { distance_each(a, {}, b, poses); });
        };
    };
    // Enough poses that waking a thread does not count.
    double seconds = 0;
    while (seconds < inputs.seconds / 50) {
        for (std::size_t i = poses.size(), end = 2 * i + 16; i < end; ++i) {
            const auto& [pose_a, pose_b] = scenario.frames[i % scenario.frames.size()];
            poses.push_back(inverse(pose_a) * pose_b);
        }
        seconds = on(1)();
    }
    const auto times =
        time_interleaved(std::array{on(1), on(2)}, repeats_within(inputs.seconds / 4, seconds));
    return times[0].median / times[1].median;
}

}  // namespace

Workload two_threads_workload() {
    return {"two_threads", true,
            [](const Inputs& inputs, Report& report) {
                report.figures.emplace_back("two_thread_speedup",
                                            thread_count() > 1
                                                ? two_thread_speedup(inputs)
                                                : std::numeric_limits<double>::quiet_NaN());
            },
            false};
}

}  // namespace pluck::bench
