// Hands tables of rays to the tree in batches, and counts the work.
#pragma once

#include <span>
#include <vector>

#include <pluck/renderer/renderer.hpp>

#include "wavefront/work_items.hpp"
#include "world/world.hpp"

namespace pluck::renderer {

/// For one thread. The spans that it returns last until its next call.
class Tracer {
public:
    explicit Tracer(const World& world);

    std::span<const Hit> intersect(const Table<Path>& paths, bool coherent);
    std::span<const std::uint8_t> occluded(const Table<ShadowRay>& shadows, bool coherent);

    /// From now on, also adds the cost of each ray to the entry for its slot.
    void measure_into(std::span<PixelCost> costs) { costs_ = costs; }

    std::uint64_t rays() const { return ray_count_; }

private:
    template <template <class> class Record, class Trace>
    void trace(const Table<Record>& table, const Trace& call_tree);

    const RayTree& tree_;
    TraceOptions options_;
    std::vector<Ray> rays_;
    std::vector<Hit> hits_;
    std::vector<std::uint8_t> flags_;
    std::span<PixelCost> costs_;
    std::uint64_t ray_count_ = 0;
};

inline Ray to_ray(const Path<Scalar>& path) {
    return {.origin = path.origin, .direction = path.direction};
}

inline Ray to_ray(const ShadowRay<Scalar>& shadow) {
    return {.origin = shadow.origin, .direction = shadow.direction, .t_max = shadow.t_max};
}

}  // namespace pluck::renderer
