// Moving primitives to their side of a plane.
//
// The bins have told where the two sides meet. Blocks of each are classified into bit masks, and
// only the misplaced are swapped, after Edelkamp and Weiss, "BlockQuicksort" (2016).
#if defined(PLUCK_CORE_BUILD_PARTITION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_CORE_BUILD_PARTITION_INL
#undef PLUCK_CORE_BUILD_PARTITION_INL
#else
#define PLUCK_CORE_BUILD_PARTITION_INL
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>

#include "core/build/box_register_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

inline constexpr std::size_t block_size = 64;

/// For 1 to 64.
HWY_INLINE std::uint64_t first_bits(std::size_t count) {
    return ~std::uint64_t{0} >> (64 - count);
}

#if HWY_TARGET == HWY_EMU128

/// As below. Emulated shuffles and masks would take longer than all the rest of a build.
class SideClassifier {
public:
    explicit SideClassifier(const ObjectSplit& split) : grid_(split.grid), plane_(split.plane) {}

    std::uint64_t classify(const BoxPrimitive* primitives, std::size_t count) {
        std::uint64_t bits = 0;
        for (std::size_t i = 0; i < count; ++i) {
            const Float4 key = primitives[i].key();
            const bool is_left = grid_.position(key)[plane_.axis] < static_cast<float>(plane_.bin);
            sides_[is_left].extend(key);
            bits |= std::uint64_t{is_left} << i;
        }
        return bits;
    }

    SideKeys keys() const { return {sides_[1], sides_[0]}; }

private:
    BinGrid grid_;
    BinPlane plane_;
    std::array<SimdBox, 2> sides_;
};

#else

/// Tells the sides of primitives, and bounds the keys it has seen on each.
class SideClassifier {
    using Keys = hn::Vec<FullTag>;

public:
    HWY_INLINE explicit SideClassifier(const ObjectSplit& split)
        : start_(Set(FullTag(), split.grid.start()[split.plane.axis])),
          scale_(Set(FullTag(), split.grid.scale()[split.plane.axis])),
          plane_(Set(FullTag(), static_cast<float>(split.plane.bin))),
          axis_bytes_(Set(ByteIndexTag(), 0x03020100 + 0x04040404 * split.plane.axis)),
          left_{infinity(), Neg(infinity())},
          right_(left_) {}

    /// A bit for each of 1 to `block_size` primitives, set if it goes left.
    HWY_INLINE std::uint64_t classify(const BoxPrimitive* primitives, std::size_t count) {
        const FullTag d;
        // A spare block repeats the last primitive, which changes no bounds.
        const auto primitive = [&](std::size_t i) { return primitives + std::min(i, count - 1); };
        std::uint64_t bits = 0;
        for (std::size_t i = 0; i < count; i += blocks_in<FullTag>) {
            const Keys keys = load_keys(d, primitive, i);
            const Keys along =
                BitCast(d, TableLookupBytes(BitCast(ByteIndexTag(), keys), axis_bytes_));
            const auto is_left = (along - start_) * scale_ < plane_;
            left_.lower = IfThenElse(is_left, lesser(left_.lower, keys), left_.lower);
            left_.upper = IfThenElse(is_left, greater(left_.upper, keys), left_.upper);
            right_.lower = IfThenElse(is_left, right_.lower, lesser(right_.lower, keys));
            right_.upper = IfThenElse(is_left, right_.upper, greater(right_.upper, keys));
            // The product brings every fourth bit together.
            bits |= std::uint64_t{(mask_bits(d, is_left) & 0x1111) * 0x1248 >> 12 & 0xf} << i;
        }
        return bits & first_bits(count);
    }

    HWY_INLINE SideKeys keys() const {
        return {merge_blocks(FullTag(), left_.lower, left_.upper),
                merge_blocks(FullTag(), right_.lower, right_.upper)};
    }

private:
    using ByteIndexTag = hn::RebindToSigned<FullTag>;

    static HWY_INLINE Keys infinity() {
        return Set(FullTag(), std::numeric_limits<float>::infinity());
    }

    template <class D>
    static HWY_INLINE SimdBox merge_blocks(D d, hn::Vec<D> lower, hn::Vec<D> upper) {
        if constexpr (blocks_in<D> == 1) {
            SimdBox box;
            StoreU(lower, d, reinterpret_cast<float*>(&box.lower));
            StoreU(upper, d, reinterpret_cast<float*>(&box.upper));
            return box;
        } else {
            const hn::Half<D> half;
            return merge_blocks(half, lesser(LowerHalf(half, lower), UpperHalf(half, lower)),
                                greater(LowerHalf(half, upper), UpperHalf(half, upper)));
        }
    }

    Keys start_, scale_, plane_;
    hn::Vec<ByteIndexTag> axis_bytes_;
    struct {
        Keys lower, upper;
    } left_, right_;
};

#endif

/// The primitives of one block that are on the wrong side.
struct Misplaced {
    BoxPrimitive* block = nullptr;
    std::uint64_t bits = 0;

    HWY_INLINE BoxPrimitive& take() {
        const int first = std::countr_zero(bits);
        bits &= bits - 1;
        return block[first];
    }
};

HWY_INLINE void swap_pairs(Misplaced& a, Misplaced& b) {
    while (a.bits != 0 && b.bits != 0) std::swap(a.take(), b.take());
}

HWY_INLINE SideKeys partition_in_blocks(std::span<BoxPrimitive> primitives,
                                        const ObjectSplit& split) {
    SideClassifier classifier(split);
    const auto left_size = static_cast<std::size_t>(split.plane.left_size);
    if (primitives.size() <= block_size) {
        const std::uint64_t goes_left = classifier.classify(primitives.data(), primitives.size());
        const std::uint64_t is_left = first_bits(left_size);
        Misplaced left{primitives.data(), is_left & ~goes_left};
        Misplaced right{primitives.data(), goes_left & ~is_left};
        swap_pairs(left, right);
        return classifier.keys();
    }

    const auto next_block = [&](std::span<BoxPrimitive>& unseen, bool is_left) HWY_ATTR {
        const std::span block = unseen.first(std::min(block_size, unseen.size()));
        unseen = unseen.subspan(block.size());
        const std::uint64_t goes_left = classifier.classify(block.data(), block.size());
        const std::uint64_t all = first_bits(block.size());
        return Misplaced{block.data(), is_left ? all & ~goes_left : goes_left};
    };
    std::span unseen_left = primitives.first(left_size);
    std::span unseen_right = primitives.subspan(left_size);
    Misplaced left, right;
    const auto needs_block = [](const Misplaced& side, std::span<BoxPrimitive> unseen) {
        return side.bits == 0 && !unseen.empty();
    };
    // Both sides have equally many misplaced, so they run out together.
    while (needs_block(left, unseen_left) || needs_block(right, unseen_right)) {
        if (needs_block(left, unseen_left)) left = next_block(unseen_left, true);
        if (needs_block(right, unseen_right)) right = next_block(unseen_right, false);
        swap_pairs(left, right);
    }
    return classifier.keys();
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
