#include "proximity/compare.hpp"

#include <limits>
#include <numeric>

namespace pluck::bench {
namespace {

struct Progress {
    std::size_t items = 0;
    double seconds = 0;

    double seconds_each() const { return seconds / static_cast<double>(items); }
};

// In growing steps, so that a hopelessly slow job stops after an item or two.
Progress run_until(const DividedJob& job, std::size_t items, double seconds) {
    Progress done;
    do {
        const std::size_t end = std::min(items, done.items + done.items / 4 + 1);
        done.seconds += job(done.items, end);
        done.items = end;
    } while (done.items < items && done.seconds < seconds);
    return done;
}

// A trial is short, so those that come within a quarter of the fastest are timed in earnest too.
std::vector<std::size_t> finalists_of(const std::vector<Progress>& trials, std::size_t items) {
    const auto seconds = [&](std::size_t i) {
        return trials[i].items == items ? trials[i].seconds : std::numeric_limits<double>::max();
    };
    std::vector<std::size_t> order(trials.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, seconds);
    std::size_t count = std::min<std::size_t>(order.size(), 3);
    while (seconds(order[count - 1]) > 1.25 * seconds(order[0])) --count;
    order.resize(count);
    return order;
}

}  // namespace

int repeats_within(double seconds, double seconds_each) {
    return static_cast<int>(std::clamp(seconds / seconds_each, 1.0, 9.0));
}

Comparison Contest::run(std::string workload, std::size_t items, double seconds) const {
    Comparison result{std::move(workload)};
    const double trial_seconds = seconds / 4 / static_cast<double>(peers.size());
    std::vector trials{run_until(peers[0], items, trial_seconds)};
    const Progress first = trials[0];
    // The cap holds where the machine stalled during the first trial.
    const double limit = std::min(1.25 * first.seconds, 4 * trial_seconds);
    for (std::size_t i = 1; i < peers.size(); ++i) {
        trials.push_back(run_until(peers[i], first.items, limit));
    }
    for (std::size_t i = 0; i < peers.size(); ++i) {
        result.trials.push_back({settings[i], trials[i].seconds_each()});
    }

    // The first pass warms up, and finds how many items there is time for.
    const std::vector<std::size_t> finalists = finalists_of(trials, first.items);
    const double share = seconds * 0.75 / static_cast<double>(finalists.size());
    const Progress pass = run_until(peers[finalists[0]], items, share / 4);
    result.items = pass.items;
    pluck(0, pass.items);
    std::vector jobs{pluck};
    for (const std::size_t i : finalists) jobs.push_back(peers[i]);
    const std::vector<Timing> times = time_interleaved(
        jobs, pass.items, pass.items, repeats_within(share - pass.seconds, pass.seconds));

    const auto best = std::ranges::min_element(times.begin() + 1, times.end(), {}, &Timing::median);
    result.pluck_seconds = times[0].median;
    result.peer_seconds = best->median;
    result.settings = settings[finalists[best - times.begin() - 1]];
    for (std::size_t item = 0; item < pass.items; ++item) {
        result.disagreements +=
            !std::ranges::all_of(finalists, [&](std::size_t peer) { return agree(peer, item); });
    }
    return result;
}

}  // namespace pluck::bench
