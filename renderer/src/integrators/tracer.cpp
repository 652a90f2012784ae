#include "integrators/tracer.hpp"

#include <algorithm>
#include <numeric>

namespace pluck::renderer {

Tracer::Tracer(const World& world, Vec3f eye)
    : world_(world),
      tree_(world.geometry().tree()),
      covers_(world.covers().seen_through(world.geometry(), eye)),
      rays_(wave_size),
      hits_(wave_size),
      flags_(wave_size) {
    if (!world.outlines().empty() || !covers_.empty()) {
        options_.filter = [this](const Hit& hit) { return stops_at(hit); };
    } else if (world.features().cut_outs) {
        options_.filter = [&world](const Hit& hit) { return world.passes_alpha_test(hit); };
    }
    culling_options_.filter = [this](const Hit& hit) {
        return !world_.is_culled(hit, direction_) && stops_at(hit);
    };
}

bool Tracer::stops_at(const Hit& hit) const {
    if (!from_camera_) {
        const SurfacePoint point = world_.geometry().locate(hit);
        const std::uint32_t shape = world_.scene().instances[point.instance].mesh;
        if (world_.outlines().contains(shape, world_.material_at(point))) return false;
        if (std::ranges::binary_search(covers_, Covers::Face(point.instance, point.triangle)))
            return false;
    }
    return !world_.features().cut_outs || world_.passes_alpha_test(hit);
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

// A filter is not told which ray of a batch it is asked about, so these go one by one. Indirect
// light stops at the back, as shadow rays do, unless a front lies in the same place.
Hit Tracer::behind_culled(const Ray& ray, const Hit& culled, bool indirect) {
    Ray again = ray;
    if (indirect) {
        const WorldTriangle face =
            world_.geometry().world_triangle(world_.geometry().locate(culled));
        const float size = max_component(abs(face.corner) + abs(face.edge1) + abs(face.edge2));
        const float cosine = std::max(dot(face.normal(), ray.direction), 1e-3f);
        again.t_max = culled.t + (0x1p-20f * (size + culled.t) + face.position_error) / cosine;
    }
    direction_ = ray.direction;
    Hit found;
    tree_.intersect({&again, 1}, {&found, 1}, culling_options_);
    ++ray_count_;
    return found || !indirect ? found : culled;
}

std::span<const Hit> Tracer::intersect(const Table<Path>& paths, bool from_camera, bool coherent) {
    const std::span hits = std::span(hits_).first(paths.size());
    options_.coherent = coherent;
    from_camera_ = from_camera;
    trace(paths, [&](std::span<const Ray> rays) { tree_.intersect(rays, hits, options_); });
    if (!world_.features().culling) return hits;
    for (std::size_t row = 0; row < hits.size(); ++row) {
        if (hits[row] && world_.is_culled(hits[row], rays_[row].direction))
            hits[row] = behind_culled(rays_[row], hits[row], paths[row].indirect > 0);
    }
    return hits;
}

std::span<const std::uint8_t> Tracer::occluded(const Table<ShadowRay>& shadows, bool coherent) {
    const std::span flags = std::span(flags_).first(shadows.size());
    options_.coherent = coherent;
    from_camera_ = false;
    trace(shadows, [&](std::span<const Ray> rays) { tree_.occluded(rays, flags, options_); });
    return flags;
}

std::span<const std::uint8_t> Tracer::attenuate(Table<ShadowRay>& shadows, bool coherent) {
    // Behind this many, even clear glass leaves next to nothing.
    constexpr int most_panes = 64;
    if (!(world_.materials().lobes() & lobe::pane)) return occluded(shadows, coherent);
    const auto find_hits = [&](std::span<const Ray> rays) {
        tree_.intersect(rays, std::span(hits_).first(rays.size()), options_);
    };
    options_.coherent = coherent;
    from_camera_ = false;
    trace(shadows, find_hits);

    options_.coherent = false;
    rows_.resize(shadows.size());
    std::iota(rows_.begin(), rows_.end(), 0);
    for (int panes = 0; !rows_.empty(); ++panes) {
        std::size_t going_on = 0;
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            const std::uint32_t row = rows_[i];
            flags_[row] = static_cast<bool>(hits_[i]);
            if (!hits_[i] || panes == most_panes) continue;
            const Vec3f share = world_.transmittance(hits_[i], rays_[i].direction);
            if (!(max_component(share) > 0)) continue;
            ShadowRay<Scalar> shadow = shadows[row];
            shadow.radiance = shadow.radiance * share;
            shadows.set(row, shadow);
            rays_[going_on] = rays_[i];
            rays_[going_on].t_min = hits_[i].t * (1 + 0x1p-20f) + 1e-37f;
            rows_[going_on++] = row;
        }
        rows_.resize(going_on);
        find_hits(std::span(rays_).first(going_on));
        ray_count_ += going_on;
    }
    return std::span(flags_).first(shadows.size());
}

}  // namespace pluck::renderer
