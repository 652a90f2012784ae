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
    /// Light passes the covers that are seen through from `eye`.
    Tracer(const World& world, Vec3f eye);
    Tracer(const Tracer&) = delete;
    Tracer& operator=(const Tracer&) = delete;

    /// The hits that paths see. Only those `from_camera` see outlines.
    std::span<const Hit> intersect(const Table<Path>& paths, bool from_camera, bool coherent);

    std::span<const std::uint8_t> occluded(const Table<ShadowRay>& shadows, bool coherent);

    /// The same, but light passes through panes, which dim the rays' radiance.
    std::span<const std::uint8_t> attenuate(Table<ShadowRay>& shadows, bool coherent);

    /// From now on, also adds the cost of each ray to the entry for its slot.
    void measure_into(std::span<PixelCost> costs) { costs_ = costs; }

    std::uint64_t rays() const { return ray_count_; }

private:
    template <template <class> class Record, class Trace>
    void trace(const Table<Record>& table, const Trace& call_tree);

    bool stops_at(const Hit& hit) const;
    Hit behind_culled(const Ray& ray, const Hit& culled, bool indirect);

    const World& world_;
    const RayTree& tree_;
    std::vector<Covers::Face> covers_;
    TraceOptions options_, culling_options_;
    // What the filters know of the rays in flight.
    bool from_camera_ = false;
    Vec3f direction_;
    std::vector<Ray> rays_;
    std::vector<Hit> hits_;
    std::vector<std::uint8_t> flags_;
    std::vector<std::uint32_t> rows_;
    std::span<PixelCost> costs_;
    std::uint64_t ray_count_ = 0;
};

inline Ray to_ray(const Path<Scalar>& path) {
    return {.origin = path.origin, .t_min = path.t_min, .direction = path.direction};
}

inline Ray to_ray(const ShadowRay<Scalar>& shadow) {
    return {.origin = shadow.origin, .direction = shadow.direction, .t_max = shadow.t_max};
}

}  // namespace pluck::renderer
