// Equal bins along all three axes at once, and the sweep for the cheapest plane between them.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>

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

    /// The two terms of `position`.
    const Float4& start() const { return start_; }
    const Float4& scale() const { return scale_; }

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
    int left_size = 0;  ///< The primitives that start on its left.

    bool found() const { return bin > 0; }
};

/// A box as its lower corner and its negated upper one, so that one minimum over eight lanes
/// extends it. Default-constructed: empty.
struct alignas(32) FoldedBox {
    Float4 lower = splat(std::numeric_limits<float>::infinity());
    Float4 minus_upper = lower;

    static FoldedBox of(const SimdBox& box) { return {box.lower, -box.upper}; }
    SimdBox unfolded() const { return {lower, -minus_upper}; }

    void extend(const FoldedBox& other) {
        lower = min4(other.lower, lower);
        minus_upper = min4(other.minus_upper, minus_upper);
    }
};

/// One bin of each axis.
struct Bin {
    std::array<FoldedBox, 3> boxes;
    std::array<std::int32_t, 4> entering{};  ///< Primitives that start here.
    std::array<std::int32_t, 4> carried{};   ///< The change in the number that go on to the next.
};

class Bins {
public:
    /// More primitives than this are shared among threads.
    static constexpr std::size_t task_size = 16384;

    explicit Bins(int count) : count_(count) {
        std::uninitialized_default_construct_n(bins_.data(), count);
    }

    /// For a caller that clears them itself.
    struct Uncleared {};
    Bins(int count, Uncleared /*tag*/) : count_(count) {}

    int count() const { return count_; }
    Bin* data() { return bins_.data(); }
    const Bin& operator[](int bin) const { return bins_[bin]; }

    /// Adds a box to one bin on each axis.
    void add(Int4 bin, const SimdBox& box) {
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
            add_piece(axis, bin[axis], box);
            bins_[bin[axis]].entering[axis] += 1;
        }
    }

    /// Adds each by its key.
    void add(std::span<const BoxPrimitive> primitives, const BinGrid& grid);

    /// For a primitive that spans bins: its pieces, and the bins where it starts and ends.
    void add_piece(int axis, int bin, const SimdBox& box) {
        bins_[bin].boxes[axis].extend(FoldedBox::of(box));
    }
    void add_span(int axis, int first, int last) {
        bins_[first].entering[axis] += 1;
        bins_[first].carried[axis] += 1;
        bins_[last].carried[axis] -= 1;
    }

    void merge(const Bins& other) {
        for (int i = 0; i < count_; ++i) {
            for (int axis = 0; axis < 3; ++axis) {
                bins_[i].boxes[axis].extend(other[i].boxes[axis]);
                bins_[i].entering[axis] += other[i].entering[axis];
                bins_[i].carried[axis] += other[i].carried[axis];
            }
        }
    }

    /// The plane with the least sum of area times leaves, for leaves of 2^`leaf_bits` primitives.
    /// Lengths are multiplied by `unit`, to keep areas in range. It cuts at most `max_cut` of the
    /// `total` primitives in two.
    BinPlane cheapest(int total, int leaf_bits, float unit, int max_cut = 0) const;

private:
    int count_;
    // Most groups are small and use a few bins; the union spares clearing the rest.
    union {
        std::array<Bin, max_bins> bins_;
    };
};

/// A way to split primitives by their keys, not yet carried out.
struct ObjectSplit {
    BinGrid grid;
    BinPlane plane;
    SimdBox left, right;
};

/// The cheapest, as for `Bins::cheapest`. The grid must span the keys.
ObjectSplit find_object_split(std::span<const BoxPrimitive> primitives, const BinGrid& grid,
                              int leaf_bits, float unit);

/// Around the keys on each side.
struct SideKeys {
    SimdBox left, right;
};

/// Moves those on the left of the split's plane, which must be found, to the front.
SideKeys partition(std::span<BoxPrimitive> primitives, const ObjectSplit& split);

}  // namespace pluck::accel
