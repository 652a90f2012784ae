#include <algorithm>
#include <optional>

#include <pluck/accel/runtime.hpp>

#include "embree/agreement.hpp"
#include "embree/embree_rays.hpp"
#include "embree/workloads.hpp"

namespace pluck::bench {
namespace {

TimedJob embree_job(EmbreeRays& rays, const EmbreeCall& call) {
    return [&rays, call] {
        rays.prepare(call);
        return seconds_in_batches(rays.size(), [&](std::size_t begin, std::size_t size) {
            rays.trace(begin, begin + size);
        });
    };
}

// Whole batches, evenly spread: enough to tell Embree's calls apart.
RaySet sample_of(const RaySet& set) {
    constexpr std::size_t batches = 16;
    const std::size_t stride = std::max<std::size_t>(1, set.rays.size() / batch_size / batches);
    RaySet sample{.any_hit = set.any_hit};
    for (std::size_t i = 0; i < set.rays.size(); ++i) {
        if (i / batch_size % stride == 0) sample.rays.push_back(set.rays[i]);
    }
    return sample;
}

EmbreeCall fastest_call(const Fixture& fixture, const RaySet& set) {
    const RaySet sample = sample_of(set);
    EmbreeRays rays(fixture.embree, sample);
    const std::vector<EmbreeCall> calls = rays.calls();
    std::vector<TimedJob> heats;
    heats.reserve(calls.size());
    for (const EmbreeCall& call : calls) heats.push_back(embree_job(rays, call));
    const ThreadLimit one(1);
    const std::vector<Timing> times = time_interleaved(heats, std::min(fixture.repeats, 3));
    return calls[std::ranges::min_element(times, {}, &Timing::median) - times.begin()];
}

void trace(const RayTree& tree, std::span<const Ray> rays, std::span<Hit> hits, Calls calls,
           const TraceOptions& options) {
    if (calls == Calls::batches) return tree.intersect(rays, hits, options);
    for (std::size_t i = 0; i < rays.size(); ++i) hits[i] = tree.intersect(rays[i]);
}

void trace(const RayTree& tree, std::span<const Ray> rays, std::span<std::uint8_t> flags,
           Calls calls, const TraceOptions& options) {
    if (calls == Calls::batches) return tree.occluded(rays, flags, options);
    for (std::size_t i = 0; i < rays.size(); ++i) flags[i] = tree.occluded(rays[i]);
}

template <class Answer>
Outcome race(const Fixture& fixture, const RaySet& set, Calls calls) {
    const EmbreeCall call = calls == Calls::batches ? fastest_call(fixture, set) : single_rays;
    const TraceOptions options = fixture.embree.variation().trace_options(set.coherent);
    std::vector<Answer> ours(set.rays.size());
    const auto pluck_job = [&] {
        return seconds_in_batches(ours.size(), [&](std::size_t begin, std::size_t size) {
            trace(fixture.tree, std::span(set.rays).subspan(begin, size),
                  std::span(ours).subspan(begin, size), calls, options);
        });
    };
    EmbreeRays theirs(fixture.embree, set);
    Outcome outcome =
        fixture.compare({ours.size(), call.name}, pluck_job, embree_job(theirs, call));
    count_differences(ours, theirs, outcome);
    outcome.name = set.name;
    return outcome;
}

void add_times(Times& total, const Times& part) {
    total.pluck += part.pluck;
    total.embree += part.embree;
}

}  // namespace

Outcome time_rays(const Fixture& fixture, std::span<const RaySet> sets, Calls calls) {
    Outcome total;
    for (const RaySet& set : sets) {
        Outcome part =
            set.any_hit ? race<std::uint8_t>(fixture, set, calls) : race<Hit>(fixture, set, calls);
        if (sets.size() == 1) return part;
        const bool same_call = total.parts.empty() || total.embree_call == part.embree_call;
        total.embree_call = same_call ? part.embree_call : "several";
        total.items += part.items;
        total.disagreements += part.disagreements;
        total.ties += part.ties;
        add_times(total.one_thread, part.one_thread);
        add_times(total.all_threads, part.all_threads);
        total.parts.push_back(std::move(part));
    }
    return total;
}

Outcome time_build(Fixture& fixture) {
    const Mesh& mesh = fixture.embree.mesh();
    std::optional<RayTree> tree;
    const auto pluck = [&] {
        tree.reset();
        return seconds_of([&] { tree.emplace(mesh, fixture.options); });
    };
    const auto embree = [&] {
        fixture.embree.clear();
        return seconds_of([&] { fixture.embree.build(); });
    };
    return fixture.compare({mesh.triangles().size(), "commit"}, pluck, embree);
}

}  // namespace pluck::bench
