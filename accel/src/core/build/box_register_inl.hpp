// Boxes and their keys in registers as wide as the processor has.
//
// Nothing here or in the kernels that use it fuses or reorders arithmetic, so every instruction set
// builds the same tree.
#if defined(PLUCK_CORE_BUILD_BOX_REGISTER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_CORE_BUILD_BOX_REGISTER_INL
#undef PLUCK_CORE_BUILD_BOX_REGISTER_INL
#else
#define PLUCK_CORE_BUILD_BOX_REGISTER_INL
#endif

#include <bit>
#include <cstddef>
#include <limits>

#include "core/build/bins.hpp"
#include "core/simd/blocks_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

using BoxTag = hn::CappedTag<float, 8>;

template <class T>
HWY_INLINE const float* floats_of(const T& vectors) {
    return reinterpret_cast<const float*>(&vectors);
}

#if HWY_TARGET == HWY_EMU128

// Highway's emulation goes one lane at a time, and looks for NaNs, of which boxes have none.
template <class V>
HWY_INLINE V lesser(V a, V b) {
    return std::bit_cast<V>(min4(std::bit_cast<Float4>(a), std::bit_cast<Float4>(b)));
}

template <class V>
HWY_INLINE V greater(V a, V b) {
    return std::bit_cast<V>(max4(std::bit_cast<Float4>(a), std::bit_cast<Float4>(b)));
}

template <class M, class V>
HWY_INLINE V either(M mask, V yes, V no) {
    const auto bits = std::bit_cast<Int4>(mask);
    return std::bit_cast<V>((std::bit_cast<Int4>(yes) & bits) | (std::bit_cast<Int4>(no) & ~bits));
}

#else

template <class M, class V>
HWY_INLINE V either(M mask, V yes, V no) {
    return IfThenElse(mask, yes, no);
}

template <class V>
HWY_INLINE V lesser(V a, V b) {
    return Min(a, b);
}

template <class V>
HWY_INLINE V greater(V a, V b) {
    return Max(a, b);
}

#endif

/// The key of `*box(k)` in block k, from `first` on.
template <class D, class Address>
HWY_INLINE hn::Vec<D> load_keys(D d, const Address& box, std::size_t first) {
    if constexpr (blocks_in<D> == 1) {
        return LoadU(d, floats_of(box(first)->lower)) + LoadU(d, floats_of(box(first)->upper));
    } else {
        const auto every_other = [&](std::size_t k) HWY_ATTR {
            if constexpr (blocks_in<D> == 2) {
                return LoadU(d, floats_of(*box(k)));
            } else {
                const hn::Half<D> half;
                return Combine(d, LoadU(half, floats_of(*box(k + 2))),
                               LoadU(half, floats_of(*box(k))));
            }
        };
        const auto even = every_other(first), odd = every_other(first + 1);
        return OddEvenBlocks(odd, even) + SwapAdjacentBlocks(OddEvenBlocks(even, odd));
    }
}

/// A FoldedBox in one register, or in two of 128 bits.
class BoxRegister {
public:
    static HWY_INLINE BoxRegister empty() {
        BoxRegister box;
        for (auto& part : box.parts_) part = Set(BoxTag(), std::numeric_limits<float>::infinity());
        return box;
    }

    static HWY_INLINE BoxRegister load(const FoldedBox& folded) {
        BoxRegister box;
        for (std::size_t i = 0; i < parts; ++i) box.parts_[i] = part_of(floats_of(folded), i);
        return box;
    }

    static HWY_INLINE BoxRegister fold(const SimdBox& plain) {
        static constexpr float signs[8] = {0, 0, 0, 0, -0.f, -0.f, -0.f, -0.f};
        BoxRegister box;
        for (std::size_t i = 0; i < parts; ++i) {
            box.parts_[i] = Xor(part_of(floats_of(plain), i), part_of(signs, i));
        }
        return box;
    }

    HWY_INLINE void store(FoldedBox& folded) const {
        for (std::size_t i = 0; i < parts; ++i) {
            StoreU(parts_[i], BoxTag(), reinterpret_cast<float*>(&folded) + i * lanes_in<BoxTag>);
        }
    }

    HWY_INLINE FoldedBox value() const {
        FoldedBox folded;
        store(folded);
        return folded;
    }

    HWY_INLINE void extend(const BoxRegister& other) {
        for (std::size_t i = 0; i < parts; ++i) parts_[i] = lesser(parts_[i], other.parts_[i]);
    }

    /// This box if the mask is all true, and an empty one if it is all false.
    HWY_INLINE BoxRegister only_if(hn::Mask<BoxTag> mask) const {
        BoxRegister box = empty();
        for (std::size_t i = 0; i < parts; ++i) {
            box.parts_[i] = either(mask, parts_[i], box.parts_[i]);
        }
        return box;
    }

private:
    static constexpr std::size_t parts = 8 / lanes_in<BoxTag>;

    static HWY_INLINE hn::Vec<BoxTag> part_of(const float* eight, std::size_t i) {
        return LoadU(BoxTag(), eight + i * lanes_in<BoxTag>);
    }

    hn::Vec<BoxTag> parts_[parts];
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
