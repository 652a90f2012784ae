// Each workload gives the same input to Pluck and to Embree, times both and compares the answers.
#pragma once

#include <span>
#include <string>

#include "embree/embree_scene.hpp"
#include "measure/timing.hpp"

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
struct Arena {
    RayTreeOptions options;
    RayTree tree;
    EmbreeScene embree;
    int repeats;

    /// Fills in the times of `outcome`, interleaving both jobs on one thread and on all.
    Outcome race(Outcome outcome, const TimedJob& pluck_job, const TimedJob& embree_job) const;
};

/// Divides `total` items into batches of about what a renderer's tile has in hand, and shares them
/// among the threads.
using BatchBody = std::function<void(std::size_t begin, std::size_t count)>;
double seconds_in_batches(std::size_t total, const BatchBody& body);

Outcome time_primary(const Arena& arena, std::span<const Ray> rays);
Outcome time_diffuse(const Arena& arena, std::span<const Ray> rays);
Outcome time_shadow(const Arena& arena, std::span<const Ray> rays);
Outcome time_single(const Arena& arena, std::span<const Ray> rays);
Outcome time_build(Arena& arena);

}  // namespace pluck::bench
