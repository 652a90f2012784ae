#include "measure/timing.hpp"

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
    std::vector<std::vector<double>> seconds(jobs.size());
    for (int round = 0; round < repeats; ++round) {
        for (std::size_t turn = 0; turn < jobs.size(); ++turn) {
            const std::size_t job = (turn + round) % jobs.size();
            seconds[job].push_back(jobs[job]());
        }
    }
    std::vector<Timing> timings(jobs.size());
    std::ranges::transform(seconds, timings.begin(), summarize);
    return timings;
}

}  // namespace pluck::bench
