// Equal bins along all three axes at once, and the sweep for the cheapest plane between them.
#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "core/simd/simd_box.hpp"

namespace pluck::accel {

inline constexpr int max_bins = 32;

/// Maps positions within a box to bins. Along an axis with no extent, all fall in the first.
class BinGrid {
public:
    BinGrid(const SimdBox& range, int count) : count_(count), start_(range.lower) {
        // Just short of the count, so that the upper end falls in the last bin with no clamp.
        const Float4 scale = splat(0.9999f * static_cast<float>(count)) / range.size();
        constexpr float largest = std::numeric_limits<float>::max();
        const Int4 usable = (scale > 0) & (scale < Float4{largest, largest, largest, 0});
        scale_ = usable ? scale : splat(0);
    }

    int count() const { return count_; }
    Float4 position(Float4 point) const { return (point - start_) * scale_; }
    Int4 bin(Float4 point) const { return __builtin_convertvector(position(point), Int4); }

    /// Where `bin` begins.
    float plane(int axis, int bin) const {
        return start_[axis] + static_cast<float>(bin) / scale_[axis];
    }

private:
    int count_;
    Float4 start_, scale_;
};

/// A plane between two bins: `bin` is the first on its right.
struct BinPlane {
    float cost = std::numeric_limits<float>::infinity();
    int axis = 0, bin = 0;

    bool found() const { return bin > 0; }
};

class Bins {
public:
    explicit Bins(int count) : count_(count) {
        std::uninitialized_default_construct_n(bins_.data(), count);
    }

    /// Adds a box to one bin on each axis.
    void add(Int4 bin, const SimdBox& box) {
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
            bins_[bin[axis]].boxes[axis].extend(box);
            bins_[bin[axis]].entering[axis] += 1;
        }
    }

    /// For a primitive that spans bins: its pieces, and the bins where it starts and ends.
    void add_piece(int axis, int bin, const SimdBox& box) { bins_[bin].boxes[axis].extend(box); }
    void add_span(int axis, int first, int last) {
        bins_[first].entering[axis] += 1;
        bins_[first].carried[axis] += 1;
        bins_[last].carried[axis] -= 1;
    }

    void merge(const Bins& other) {
        for (int i = 0; i < count_; ++i) {
            for (int a = 0; a < 3; ++a) bins_[i].boxes[a].extend(other.bins_[i].boxes[a]);
            bins_[i].entering += other.bins_[i].entering;
            bins_[i].carried += other.bins_[i].carried;
        }
    }

    /// The box around bins `begin` up to `end`.
    SimdBox bounds(int axis, int begin, int end) const {
        SimdBox box;
        for (int i = begin; i < end; ++i) box.extend(bins_[i].boxes[axis]);
        return box;
    }

    /// The plane with the least sum of area times leaves, for leaves of 2^`leaf_bits` primitives.
    /// Lengths are multiplied by `unit`, to keep areas in range. It cuts at most `max_cut` of the
    /// `total` primitives in two.
    BinPlane cheapest(int total, int leaf_bits, float unit, int max_cut = 0) const {
        const auto leaves = [&](Int4 count) {
            return __builtin_convertvector((count + ((1 << leaf_bits) - 1)) >> leaf_bits, Float4);
        };
        std::array<Float4, max_bins> right_area;
        Boxes sweep;
        for (int i = count_ - 1; i > 0; --i) right_area[i] = grow(sweep, bins_[i].boxes, unit);

        sweep = {};
        Float4 best_cost = splat(BinPlane{}.cost);
        Int4 best_bin{}, left{}, cut{};
        for (int i = 1; i < count_; ++i) {
            left += bins_[i - 1].entering;
            cut += bins_[i - 1].carried;
            // An empty side costs infinity times zero, which is NaN and never the best.
            const Float4 cost = grow(sweep, bins_[i - 1].boxes, unit) * leaves(left) +
                                right_area[i] * leaves(total - left + cut);
            const Int4 better = (cost < best_cost) & (cut <= max_cut);
            best_cost = better ? cost : best_cost;
            best_bin = better ? Int4{} + i : best_bin;
        }
        int axis = best_cost[1] < best_cost[0];
        axis = best_cost[2] < best_cost[axis] ? 2 : axis;
        return {best_cost[axis], axis, best_bin[axis]};
    }

private:
    using Boxes = std::array<SimdBox, 3>;

    struct Bin {
        Boxes boxes;
        Int4 entering{};  // primitives that start here
        Int4 carried{};   // the change in the number that go on to the next bin
    };

    // Extends three boxes and returns half of each one's area.
    static Float4 grow(Boxes& boxes, const Boxes& more, float unit) {
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) boxes[axis].extend(more[axis]);
        const Float4 a = boxes[0].size(), b = boxes[1].size(), c = boxes[2].size();
        const Float4 xy = __builtin_shufflevector(a, b, 0, 4, 1, 5);
        const Float4 zw = __builtin_shufflevector(a, b, 2, 6, 3, 7);
        const Float4 x = __builtin_shufflevector(xy, c, 0, 1, 4, 4) * unit;
        const Float4 y = __builtin_shufflevector(xy, c, 2, 3, 5, 5) * unit;
        const Float4 z = __builtin_shufflevector(zw, c, 0, 1, 6, 6) * unit;
        return x * (y + z) + y * z;
    }

    int count_;
    // Most groups are small and use a few bins; the union spares clearing the rest.
    union {
        std::array<Bin, max_bins> bins_;
    };
};

}  // namespace pluck::accel
