// Times several ways of doing the same work, interleaved, so that drift in the machine's speed
// falls on all alike.
#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <string>
#include <vector>

namespace pluck::bench {

struct Contender {
    std::string name;
    std::function<void()> run;
    /// Called before each run, off the clock.
    std::function<void()> prepare = [] {};
};

struct Timing {
    std::string name;
    double seconds = 0;  ///< The median.
};

/// Runs each contender once per round, and returns their times in the same order.
inline std::vector<Timing> time_interleaved(const std::vector<Contender>& contenders, int rounds) {
    using Clock = std::chrono::steady_clock;
    std::vector<std::vector<double>> samples(contenders.size());
    for (int round = 0; round < rounds; ++round) {
        for (std::size_t i = 0; i < contenders.size(); ++i) {
            contenders[i].prepare();
            const Clock::time_point start = Clock::now();
            contenders[i].run();
            samples[i].push_back(std::chrono::duration<double>(Clock::now() - start).count());
        }
    }
    std::vector<Timing> timings;
    for (std::size_t i = 0; i < contenders.size(); ++i) {
        std::ranges::sort(samples[i]);
        timings.push_back({contenders[i].name, samples[i][samples[i].size() / 2]});
    }
    return timings;
}

}  // namespace pluck::bench
