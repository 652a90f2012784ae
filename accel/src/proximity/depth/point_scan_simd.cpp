#include <limits>

#include "proximity/depth/point_scan.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "proximity/depth/point_scan_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

std::size_t scan_points(std::span<const PointBlock> blocks, const Vec3d& direction) {
    const hn::CappedTag<double, PointBlock::width> d;
    const auto x = Set(d, direction.x), y = Set(d, direction.y), z = Set(d, direction.z);
    const auto infinity = Set(d, std::numeric_limits<double>::infinity());
    auto best = Neg(infinity), best_index = Zero(d), index = Iota(d, 0);
    for (const auto& [rows] : blocks) {
        for (std::size_t first = 0; first < PointBlock::width; first += Lanes(d)) {
            const auto height = Load(d, rows[0] + first) * x + Load(d, rows[1] + first) * y +
                                Load(d, rows[2] + first) * z;
            best_index = IfThenElse(height > best, index, best_index);
            best = Max(height, best);
            index += Set(d, static_cast<double>(Lanes(d)));
        }
    }
    const auto winners = IfThenElse(best == MaxOfLanes(d, best), best_index, infinity);
    return static_cast<std::size_t>(GetLane(MinOfLanes(d, winners)));
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pluck::accel {

HWY_EXPORT(scan_points);

Vec3d furthest_point(std::span<const PointBlock> blocks, const Vec3d& direction) {
    const std::size_t index = HWY_DYNAMIC_DISPATCH(scan_points)(blocks, direction);
    const auto& [x, y, z] = blocks[index / PointBlock::width].rows;
    const std::size_t lane = index % PointBlock::width;
    return {x[lane], y[lane], z[lane]};
}

}  // namespace pluck::accel
#endif
