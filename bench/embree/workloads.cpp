#include <tbb/parallel_for.h>

#include <pluck/accel/runtime.hpp>

#include "embree/workloads.hpp"

namespace pluck::bench {

Outcome Fixture::compare(Outcome outcome, const TimedJob& pluck_job,
                         const TimedJob& embree_job) const {
    const auto on_one_thread = [](const TimedJob& job) {
        return [&job] {
            const ThreadLimit one(1);
            return job();
        };
    };
    std::vector<TimedJob> jobs{on_one_thread(pluck_job), on_one_thread(embree_job)};
    if (thread_count() > 1) jobs.insert(jobs.end(), {pluck_job, embree_job});
    const std::vector<Timing> times = time_interleaved(jobs, repeats);
    outcome.one_thread = {times[0].median, times[1].median};
    outcome.all_threads = {times[times.size() - 2].median, times.back().median};
    return outcome;
}

double seconds_in_batches(std::size_t total, const BatchBody& body) {
    return seconds_of([&] {
        tbb::parallel_for(std::size_t{0}, total, batch_size, [&](std::size_t begin) {
            body(begin, std::min(batch_size, total - begin));
        });
    });
}

}  // namespace pluck::bench
