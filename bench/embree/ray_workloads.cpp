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

// Each of Embree's calls is tried, and the fastest is then timed against Pluck.
Outcome compare_with_best_call(const Fixture& fixture, EmbreeRays& rays, std::size_t count,
                               const std::vector<EmbreeCall>& calls, const BatchBody& pluck) {
    std::vector<TimedJob> heats;
    heats.reserve(calls.size());
    for (const EmbreeCall call : calls) heats.push_back(embree_job(rays, count, call));
    std::size_t best = 0;
    if (heats.size() > 1) {
        const std::vector<Timing> times = time_interleaved(heats, 3);
        best = std::ranges::min_element(times, {}, &Timing::median) - times.begin();
    }
    return fixture.compare(
        {count, name(calls[best])}, [&] { return seconds_in_batches(count, pluck); }, heats[best]);
}

template <class Trace>
Outcome compare_closest_hits(const Fixture& fixture, std::span<const Ray> rays,
                             const std::vector<EmbreeCall>& calls, const Trace& trace) {
    EmbreeRays theirs(fixture.embree, rays, false);
    std::vector<Hit> hits(rays.size());
    Outcome outcome = compare_with_best_call(
        fixture, theirs, rays.size(), calls, [&](std::size_t begin, std::size_t size) {
            trace(rays.subspan(begin, size), std::span(hits).subspan(begin, size));
        });
    const float tolerance = 1e-4f * length(fixture.embree.mesh().bounds().size());
    for (std::size_t i = 0; i < rays.size(); ++i) {
        const float ours = std::min(hits[i].t, rays[i].t_max), t_far = theirs.t_far(i);
        outcome.disagreements +=
            ours != t_far && !(std::abs(ours - t_far) * length(rays[i].direction) <= tolerance);
    }
    return outcome;
}

}  // namespace

Outcome time_primary(const Fixture& fixture, std::span<const Ray> rays) {
    return compare_closest_hits(
        fixture, rays, {EmbreeCall::coherent_packet},
        [&](auto batch, auto hits) { fixture.tree.intersect(batch, hits, {.coherent = true}); });
}

Outcome time_diffuse(const Fixture& fixture, std::span<const Ray> rays) {
    return compare_closest_hits(
        fixture, rays, {EmbreeCall::single, EmbreeCall::stream, EmbreeCall::packet},
        [&](auto batch, auto hits) { fixture.tree.intersect(batch, hits); });
}

Outcome time_single(const Fixture& fixture, std::span<const Ray> rays) {
    return compare_closest_hits(fixture, rays, {EmbreeCall::single}, [&](auto batch, auto hits) {
        for (std::size_t i = 0; i < batch.size(); ++i) hits[i] = fixture.tree.intersect(batch[i]);
    });
}

Outcome time_shadow(const Fixture& fixture, std::span<const Ray> rays) {
    EmbreeRays theirs(fixture.embree, rays, true);
    std::vector<std::uint8_t> flags(rays.size());
    Outcome outcome = compare_with_best_call(
        fixture, theirs, rays.size(),
        {EmbreeCall::single, EmbreeCall::stream, EmbreeCall::packet, EmbreeCall::coherent_packet},
        [&](std::size_t begin, std::size_t size) {
            fixture.tree.occluded(rays.subspan(begin, size), std::span(flags).subspan(begin, size),
                                  {.coherent = true});
        });
    for (std::size_t i = 0; i < rays.size(); ++i) {
        outcome.disagreements += (flags[i] != 0) != (theirs.t_far(i) < 0);
    }
    return outcome;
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
