#include <optional>

#include "embree/embree_rays.hpp"
#include "embree/workloads.hpp"

namespace pluck::bench {
namespace {

TimedJob embree_job(EmbreeRays& rays, std::size_t count, EmbreeCall call) {
    return [&rays, count, call] {
        rays.prepare(call);
        return seconds_in_batches(
            count, [&](std::size_t begin, std::size_t size) { rays.trace(begin, begin + size); });
    };
}

// Each of Embree's calls is tried, and the fastest then meets Pluck.
Outcome race_best_call(const Arena& arena, EmbreeRays& rays, std::size_t count,
                       const std::vector<EmbreeCall>& calls, const BatchBody& pluck) {
    std::vector<TimedJob> heats;
    heats.reserve(calls.size());
    for (const EmbreeCall call : calls) heats.push_back(embree_job(rays, count, call));
    std::size_t best = 0;
    if (heats.size() > 1) {
        const std::vector<Timing> times = time_interleaved(heats, 3);
        best = std::ranges::min_element(times, {}, &Timing::median) - times.begin();
    }
    return arena.race(
        {count, name(calls[best])}, [&] { return seconds_in_batches(count, pluck); }, heats[best]);
}

template <class Trace>
Outcome race_to_nearest(const Arena& arena, std::span<const Ray> rays,
                        const std::vector<EmbreeCall>& calls, const Trace& trace) {
    EmbreeRays theirs(arena.embree, rays, false);
    std::vector<Hit> hits(rays.size());
    Outcome outcome =
        race_best_call(arena, theirs, rays.size(), calls, [&](std::size_t begin, std::size_t size) {
            trace(rays.subspan(begin, size), std::span(hits).subspan(begin, size));
        });
    const float tolerance = 1e-4f * length(arena.embree.mesh().bounds().size());
    for (std::size_t i = 0; i < rays.size(); ++i) {
        const float ours = std::min(hits[i].t, rays[i].t_max), reach = theirs.reach(i);
        outcome.disagreements +=
            ours != reach && !(std::abs(ours - reach) * length(rays[i].direction) <= tolerance);
    }
    return outcome;
}

}  // namespace

Outcome time_primary(const Arena& arena, std::span<const Ray> rays) {
    return race_to_nearest(arena, rays, {EmbreeCall::coherent_packet}, [&](auto batch, auto hits) {
        arena.tree.intersect(batch, hits, {.coherent = true});
    });
}

Outcome time_diffuse(const Arena& arena, std::span<const Ray> rays) {
    return race_to_nearest(arena, rays,
                           {EmbreeCall::single, EmbreeCall::stream, EmbreeCall::packet},
                           [&](auto batch, auto hits) { arena.tree.intersect(batch, hits); });
}

Outcome time_single(const Arena& arena, std::span<const Ray> rays) {
    return race_to_nearest(arena, rays, {EmbreeCall::single}, [&](auto batch, auto hits) {
        for (std::size_t i = 0; i < batch.size(); ++i) hits[i] = arena.tree.intersect(batch[i]);
    });
}

Outcome time_shadow(const Arena& arena, std::span<const Ray> rays) {
    EmbreeRays theirs(arena.embree, rays, true);
    std::vector<std::uint8_t> flags(rays.size());
    Outcome outcome = race_best_call(
        arena, theirs, rays.size(),
        {EmbreeCall::single, EmbreeCall::stream, EmbreeCall::packet, EmbreeCall::coherent_packet},
        [&](std::size_t begin, std::size_t size) {
            arena.tree.occluded(rays.subspan(begin, size), std::span(flags).subspan(begin, size),
                                {.coherent = true});
        });
    for (std::size_t i = 0; i < rays.size(); ++i) {
        outcome.disagreements += (flags[i] != 0) != (theirs.reach(i) < 0);
    }
    return outcome;
}

Outcome time_build(Arena& arena) {
    const Mesh& mesh = arena.embree.mesh();
    std::optional<RayTree> tree;
    const auto pluck = [&] {
        tree.reset();
        return seconds_of([&] { tree.emplace(mesh, arena.options); });
    };
    const auto embree = [&] {
        arena.embree.clear();
        return seconds_of([&] { arena.embree.build(); });
    };
    return arena.race({mesh.triangles().size(), "commit"}, pluck, embree);
}

}  // namespace pluck::bench
