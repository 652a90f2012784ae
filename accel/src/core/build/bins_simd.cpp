#include <tbb/parallel_invoke.h>

#include "core/build/bins.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/build/bins_simd.cpp"
#include <hwy/foreach_target.h>

#include "core/build/binning_inl.hpp"
#include "core/build/partition_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

void add_to_bins(std::span<const BoxPrimitive> primitives, const BinGrid& grid, Bins& bins) {
    add_all(primitives, grid, bins);
}

BinPlane sweep_bins(const Bins& bins, int total, int leaf_bits, float unit, int max_cut) {
    return cheapest_plane<true>(bins, total, leaf_bits, unit, max_cut);
}

ObjectSplit bin_and_sweep(std::span<const BoxPrimitive> primitives, const BinGrid& grid,
                          int leaf_bits, float unit) {
    Bins bins(grid.count(), Bins::Uncleared{});
    clear(bins);
    if (primitives.size() > Bins::task_size) {
        bins.add(primitives, grid);
    } else {
        add_all(primitives, grid, bins);
    }
    const auto total = static_cast<int>(primitives.size());
    return split_at(cheapest_plane<false>(bins, total, leaf_bits, unit), grid, bins);
}

SideKeys partition_by_bin(std::span<BoxPrimitive> primitives, const ObjectSplit& split) {
    return partition_in_blocks(primitives, split);
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pluck::accel {

HWY_EXPORT(add_to_bins);
HWY_EXPORT(sweep_bins);
HWY_EXPORT(bin_and_sweep);
HWY_EXPORT(partition_by_bin);

void Bins::add(std::span<const BoxPrimitive> primitives, const BinGrid& grid) {
    if (primitives.size() <= task_size) {
        return HWY_DYNAMIC_DISPATCH(add_to_bins)(primitives, grid, *this);
    }
    const std::size_t half = primitives.size() / 2;
    Bins more(count_);
    tbb::parallel_invoke([&] { add(primitives.first(half), grid); },
                         [&] { more.add(primitives.subspan(half), grid); });
    merge(more);
}

BinPlane Bins::cheapest(int total, int leaf_bits, float unit, int max_cut) const {
    return HWY_DYNAMIC_DISPATCH(sweep_bins)(*this, total, leaf_bits, unit, max_cut);
}

ObjectSplit find_object_split(std::span<const BoxPrimitive> primitives, const BinGrid& grid,
                              int leaf_bits, float unit) {
    return HWY_DYNAMIC_DISPATCH(bin_and_sweep)(primitives, grid, leaf_bits, unit);
}

SideKeys partition(std::span<BoxPrimitive> primitives, const ObjectSplit& split) {
    return HWY_DYNAMIC_DISPATCH(partition_by_bin)(primitives, split);
}

}  // namespace pluck::accel
#endif
