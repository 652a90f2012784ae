// Each workload gives the same input to Pluck and to Embree, times both and checks that they agree.
#pragma once

#include <span>
#include <string>

#include "bench/measure/timing.hpp"
#include "embree/embree_scene.hpp"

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

/// Divides `total` items into batches of about what a renderer's tile has in hand, and shares them
/// among the threads.
using BatchBody = std::function<void(std::size_t begin, std::size_t count)>;
double seconds_in_batches(std::size_t total, const BatchBody& body);

Outcome time_primary(const Fixture& fixture, std::span<const Ray> rays);
Outcome time_diffuse(const Fixture& fixture, std::span<const Ray> rays);
Outcome time_shadow(const Fixture& fixture, std::span<const Ray> rays);
Outcome time_single(const Fixture& fixture, std::span<const Ray> rays);
Outcome time_build(Fixture& fixture);

}  // namespace pluck::bench
