// Each workload gives the same input to Pluck and to Embree, times both and checks that they agree.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "bench/measure/timing.hpp"
#include "embree/embree_scene.hpp"
#include "embree/ray_sets.hpp"

namespace pluck::bench {

/// Median seconds.
struct Times {
    double pluck = 0, embree = 0;

    double speedup() const { return embree / pluck; }
};

struct Outcome {
    std::size_t items = 0;    ///< Rays, triangles or points.
    std::string embree_call;  ///< The fastest of those tried.
    Times one_thread, all_threads;
    std::size_t disagreements = 0;
    /// Rays for which the two name different triangles that both hold the point of the hit.
    std::size_t ties = 0;
    /// The races that this is the sum of, if there are several, and the name of such a part.
    std::vector<Outcome> parts;
    std::string name;
};

/// What every workload runs on.
struct Fixture {
    RayTreeOptions options;
    RayTree tree;
    EmbreeScene embree;
    int repeats;

    /// Fills in the times of `outcome`, interleaving both jobs on one thread and on all.
    Outcome compare(Outcome outcome, const TimedJob& pluck_job, const TimedJob& embree_job) const;
};

/// As many rays as Pluck's renderer traces at a time.
inline constexpr std::size_t batch_size = 2048;

/// Divides `total` items into batches, and shares them among the threads.
using BatchBody = std::function<void(std::size_t begin, std::size_t count)>;
double seconds_in_batches(std::size_t total, const BatchBody& body);

enum class Calls { batches, one_ray_each };

/// Races each set by itself, so that Embree may use its best call for each, and adds up the times.
Outcome time_rays(const Fixture& fixture, std::span<const RaySet> sets, Calls calls);

Outcome time_build(Fixture& fixture);

}  // namespace pluck::bench
