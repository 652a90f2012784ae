// Timing several jobs against each other.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace pluck::bench {

struct Timing {
    /// In seconds.
    double median = 0;
    /// The slowest repeat less the fastest, as a share of the median.
    double spread = 0;
    std::size_t repeats = 0;
};

/// By the clock on the wall.
double seconds_of(const std::function<void()>& job);

/// `seconds` must not be empty.
Timing summarize(std::vector<double> seconds);

/// Does its work once and returns the seconds that count, so it may set up and check untimed.
using TimedJob = std::function<double()>;

/// Runs every job once, then every job again, `repeats` times in all, so that a machine that speeds
/// up or slows down does so for all alike. Each round starts with another job.
std::vector<Timing> time_interleaved(std::span<const TimedJob> jobs, int repeats);

/// Does items `begin` to `end` of its work, and returns the seconds that count.
using DividedJob = std::function<double(std::size_t begin, std::size_t end)>;

/// The same for jobs so long that the machine's speed changes within a round: they take turns every
/// `turn` of their `items`, which each job gets in order.
std::vector<Timing> time_interleaved(std::span<const DividedJob> jobs, std::size_t items,
                                     std::size_t turn, int repeats);

}  // namespace pluck::bench
