// Plain loops without branches, which the compiler vectorises for each instruction set.
#include "rays/mixed/runs.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rays/mixed/runs_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

// Returns how many of the rays are not of plain length.
HWY_FLATTEN std::size_t round_plain_rays(const RayRounder& rounder,
                                         const WorldRay* HWY_RESTRICT rays, std::size_t count,
                                         double margin, Ray* HWY_RESTRICT rounded) {
    std::size_t others = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const Ray ray = rounder.round_plain(rays[i], margin);
        rounded[i].origin.x = ray.origin.x;
        rounded[i].origin.y = ray.origin.y;
        rounded[i].origin.z = ray.origin.z;
        rounded[i].t_min = ray.t_min;
        rounded[i].direction.x = ray.direction.x;
        rounded[i].direction.y = ray.direction.y;
        rounded[i].direction.z = ray.direction.z;
        rounded[i].t_max = ray.t_max;
        others += RayRounder::has_plain_length(rays[i]) ? 0 : 1;
    }
    return others;
}

HWY_FLATTEN void refine_run(const RayRounder& shared, HitRun& run) {
    const RayRounder rounder = shared;  // which the stores cannot alias
    for (std::size_t i = 0, size = run.size; i < size; ++i) {
        const auto corner = [&](int k) {
            return Vec3d{run.corners[k][0][i], run.corners[k][1][i], run.corners[k][2][i]};
        };
        const WorldHit hit = meet_plane(run.rays[i], {corner(0), corner(1), corner(2)});
        run.t[i] = hit.t;
        run.u[i] = hit.u;
        run.v[i] = hit.v;
        run.is_beyond_doubt[i] = rounder.is_beyond_doubt(run.rays[i], hit);
    }
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pluck::accel {

HWY_EXPORT(round_plain_rays);
HWY_EXPORT(refine_run);

void round_rays(const RayRounder& rounder, std::span<const WorldRay> rays, double margin,
                std::span<Ray> rounded) {
    const std::size_t others = HWY_DYNAMIC_DISPATCH(round_plain_rays)(
        rounder, rays.data(), rays.size(), margin, rounded.data());
    if (others == 0) return;
    for (std::size_t i = 0; i < rays.size(); ++i) rounded[i] = rounder.round(rays[i], margin);
}

void refine_hits(const RayRounder& rounder, HitRun& run) {
    HWY_DYNAMIC_DISPATCH(refine_run)(rounder, run);
}

}  // namespace pluck::accel
#endif
