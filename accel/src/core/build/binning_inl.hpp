// Sorting primitives into bins, and the sweep for the cheapest plane between those.
#if defined(PLUCK_CORE_BUILD_BINNING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_CORE_BUILD_BINNING_INL
#undef PLUCK_CORE_BUILD_BINNING_INL
#else
#define PLUCK_CORE_BUILD_BINNING_INL
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <span>

#include "core/build/box_register_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// In whole registers: a load that spans two recent stores has to wait for both to retire.
HWY_INLINE void clear(Bins& bins) {
    for (int i = 0; i < bins.count(); ++i) {
        Bin& bin = bins.data()[i];
        for (FoldedBox& box : bin.boxes) BoxRegister::empty().store(box);
        bin.entering = bin.carried = {};
    }
}

/// `offsets` are of its bin on each axis, in bytes.
template <class Offsets>
HWY_INLINE void add_one(const BoxPrimitive& primitive, const Offsets& offsets, Bins& bins) {
    const BoxRegister box = BoxRegister::fold(primitive);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
        Bin& bin = *reinterpret_cast<Bin*>(reinterpret_cast<std::byte*>(bins.data()) +
                                           static_cast<std::uint32_t>(offsets[axis]));
        BoxRegister grown = box;
        grown.extend(BoxRegister::load(bin.boxes[axis]));
        grown.store(bin.boxes[axis]);
        bin.entering[axis] += 1;
    }
}

/// Neighbours in the list tend to share bins, and would wait for each other's stores. So the list
/// is read as four runs at once. Returns how many it added, which leaves at most three.
HWY_INLINE std::size_t add_in_runs(std::span<const BoxPrimitive> primitives, const BinGrid& grid,
                                   Bins& bins) {
    constexpr std::size_t runs = 4, most_steps = 16;
    constexpr int bin_bits = std::countr_zero(sizeof(Bin));
    static_assert(std::has_single_bit(sizeof(Bin)));
    const FullTag d;
    const hn::RebindToSigned<FullTag> ints;
    const auto start = LoadDup128(d, floats_of(grid.start()));
    const auto scale = LoadDup128(d, floats_of(grid.scale()));
    const std::size_t length = primitives.size() / runs;
    for (std::size_t first = 0; first < length; first += most_steps) {
        const std::size_t steps = std::min(most_steps, length - first);
        alignas(64) std::int32_t offsets[most_steps][runs * 4];
        for (std::size_t step = 0; step < steps; ++step) {
            const auto in_run = [&](std::size_t run) {
                return &primitives[run * length + first + step];
            };
            for (std::size_t run = 0; run < runs; run += blocks_in<FullTag>) {
                const auto index = ConvertTo(ints, (load_keys(d, in_run, run) - start) * scale);
                Store(hn::ShiftLeft<bin_bits>(index), ints, offsets[step] + 4 * run);
            }
        }
        for (std::size_t step = 0; step < steps; ++step) {
#pragma GCC unroll 4
            for (std::size_t run = 0; run < runs; ++run) {
                add_one(primitives[run * length + first + step], offsets[step] + 4 * run, bins);
            }
        }
    }
    return runs * length;
}

HWY_INLINE void add_all(std::span<const BoxPrimitive> primitives, BinGrid grid, Bins& bins) {
    constexpr std::size_t long_list = 32;
    const std::size_t added =
        primitives.size() < long_list ? 0 : add_in_runs(primitives, grid, bins);
    for (const BoxPrimitive& primitive : primitives.subspan(added)) {
        add_one(primitive, grid.bin(primitive.key()) * int{sizeof(Bin)}, bins);
    }
}

/// Extends a box for each axis by a bin, and returns half of each one's area.
HWY_INLINE Float4 grow(BoxRegister (&boxes)[3], const Bin& bin, float unit) {
    const auto minus_size = [&](int axis) HWY_ATTR {
        boxes[axis].extend(BoxRegister::load(bin.boxes[axis]));
        const FoldedBox box = boxes[axis].value();
        return box.lower + box.minus_upper;
    };
    const Float4 a = minus_size(0), b = minus_size(1), c = minus_size(2);
    const Float4 xy = __builtin_shufflevector(a, b, 0, 4, 1, 5);
    const Float4 zw = __builtin_shufflevector(a, b, 2, 6, 3, 7);
    const Float4 x = __builtin_shufflevector(xy, c, 0, 1, 4, 4) * unit;
    const Float4 y = __builtin_shufflevector(xy, c, 2, 3, 5, 5) * unit;
    const Float4 z = __builtin_shufflevector(zw, c, 0, 1, 6, 6) * unit;
    return x * (y + z) + y * z;
}

/// As `Bins::cheapest`. Without `spans`, each primitive lies in one bin.
template <bool spans>
HWY_INLINE BinPlane cheapest_plane(const Bins& bins, int total, int leaf_bits, float unit,
                                   int max_cut = 0) {
    const auto leaves = [&](Int4 count) HWY_ATTR {
        return __builtin_convertvector((count + ((1 << leaf_bits) - 1)) >> leaf_bits, Float4);
    };
    const BoxRegister empty = BoxRegister::empty();
    BoxRegister from_right[3] = {empty, empty, empty}, from_left[3] = {empty, empty, empty};
    std::array<Float4, max_bins> right_area;
    for (int i = bins.count() - 1; i > 0; --i) right_area[i] = grow(from_right, bins[i], unit);

    Float4 best_cost = splat(BinPlane{}.cost);
    Int4 best_bin{}, best_left{}, left{}, cut{};
    for (int i = 1; i < bins.count(); ++i) {
        left += std::bit_cast<Int4>(bins[i - 1].entering);
        if constexpr (spans) cut += std::bit_cast<Int4>(bins[i - 1].carried);
        // An empty side costs infinity times zero, which is NaN and never the best.
        const Float4 cost = grow(from_left, bins[i - 1], unit) * leaves(left) +
                            right_area[i] * leaves(total - left + cut);
        const Int4 better = (cost < best_cost) & (cut <= max_cut);
        best_cost = better ? cost : best_cost;
        best_bin = better ? Int4{} + i : best_bin;
        best_left = better ? left : best_left;
    }
    const int x_or_y = best_cost[1] < best_cost[0];
    const int axis = std::max(x_or_y, 2 * (best_cost[2] < std::min(best_cost[0], best_cost[1])));
    return {best_cost[axis], axis, best_bin[axis], best_left[axis]};
}

HWY_INLINE ObjectSplit split_at(const BinPlane& plane, const BinGrid& grid, const Bins& bins) {
    const BoxTag d;
    BoxRegister left = BoxRegister::empty(), right = left;
    auto bins_to_go = Set(d, static_cast<float>(plane.bin));
    for (int i = 0; i < bins.count(); ++i, bins_to_go -= Set(d, 1)) {
        const BoxRegister box = BoxRegister::load(bins[i].boxes[plane.axis]);
        left.extend(box.only_if(bins_to_go > Zero(d)));
        right.extend(box.only_if(bins_to_go <= Zero(d)));
    }
    return {grid, plane, left.value().unfolded(), right.value().unfolded()};
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
