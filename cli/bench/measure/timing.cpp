#include "bench/measure/timing.hpp"

#include <algorithm>

#include <pluck/internal/stopwatch.hpp>

namespace pluck::bench {

double seconds_of(const std::function<void()>& job) {
    const Stopwatch watch;
    job();
    return watch.seconds();
}

Timing summarize(std::vector<double> seconds) {
    std::ranges::sort(seconds);
    const double median = (seconds[(seconds.size() - 1) / 2] + seconds[seconds.size() / 2]) / 2;
    return {median, median > 0 ? (seconds.back() - seconds.front()) / median : 0, seconds.size()};
}

std::vector<Timing> time_interleaved(std::span<const TimedJob> jobs, int repeats) {
    std::vector<DividedJob> undivided;
    undivided.reserve(jobs.size());
    for (const TimedJob& job : jobs) {
        undivided.emplace_back([&job](std::size_t, std::size_t) { return job(); });
    }
    return time_interleaved(undivided, 1, 1, repeats);
}

std::vector<Timing> time_interleaved(std::span<const DividedJob> jobs, std::size_t items,
                                     std::size_t turn, int repeats) {
    std::vector seconds(jobs.size(), std::vector<double>(repeats));
    std::size_t starter = 0;
    for (int round = 0; round < repeats; ++round) {
        for (std::size_t begin = 0; begin < items; begin += turn, ++starter) {
            for (std::size_t i = 0; i < jobs.size(); ++i) {
                const std::size_t job = (starter + i) % jobs.size();
                seconds[job][round] += jobs[job](begin, std::min(begin + turn, items));
            }
        }
    }
    std::vector<Timing> timings(jobs.size());
    std::ranges::transform(seconds, timings.begin(), summarize);
    return timings;
}

}  // namespace pluck::bench
