#include "integrators/tracer.hpp"

namespace pluck::renderer {

Tracer::Tracer(const World& world)
    : tree_(world.geometry().tree()), rays_(wave_size), hits_(wave_size), flags_(wave_size) {
    if (world.cut_out())
        options_.filter = [&world](const Hit& hit) { return world.passes_alpha_test(hit); };
}

template <template <class> class Record, class Trace>
void Tracer::trace(const Table<Record>& table, const Trace& call_tree) {
    if (table.empty()) return;
    const std::span rays = std::span(rays_).first(table.size());
    for (std::size_t row = 0; row < rays.size(); ++row) rays[row] = to_ray(table[row]);
    call_tree(rays);
    ray_count_ += rays.size();

    if (costs_.empty()) return;
    std::vector<RayCost> costs(rays.size());
    tree_.measure(rays, costs);
    for (std::size_t row = 0; row < rays.size(); ++row) {
        PixelCost& sum = costs_[table[row].slot];
        sum.rays += 1;
        sum.box_tests += costs[row].box_tests;
        sum.triangle_tests += costs[row].triangle_tests;
    }
}

std::span<const Hit> Tracer::intersect(const Table<Path>& paths, bool coherent) {
    const std::span hits = std::span(hits_).first(paths.size());
    options_.coherent = coherent;
    trace(paths, [&](std::span<const Ray> rays) { tree_.intersect(rays, hits, options_); });
    return hits;
}

std::span<const std::uint8_t> Tracer::occluded(const Table<ShadowRay>& shadows, bool coherent) {
    const std::span flags = std::span(flags_).first(shadows.size());
    options_.coherent = coherent;
    trace(shadows, [&](std::span<const Ray> rays) { tree_.occluded(rays, flags, options_); });
    return flags;
}

}  // namespace pluck::renderer
