// Vectors as rows of four-lane blocks, each block with the data of one ray: four rays at a time in
// AVX-512, two in AVX2, one elsewhere.
#if defined(PLUCK_CORE_SIMD_BLOCKS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_CORE_SIMD_BLOCKS_INL
#undef PLUCK_CORE_SIMD_BLOCKS_INL
#else
#define PLUCK_CORE_SIMD_BLOCKS_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <type_traits>

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using FullTag = hn::CappedTag<float, 16>;
using BlockTag = hn::Full128<float>;

template <class D>
inline constexpr std::size_t lanes_in = hn::MaxLanes(D());
template <class D>
inline constexpr std::size_t blocks_in = lanes_in<D> / 4;

/// Fills block k from `address(k)`.
template <class D, class Address>
HWY_INLINE hn::Vec<D> load_blocks(D d, const Address& address, std::size_t first = 0) {
    if constexpr (blocks_in<D> == 1) {
        return hn::LoadU(d, address(first));
    } else {
        const hn::Half<D> half;
        return hn::Combine(d, load_blocks(half, address, first + blocks_in<D> / 2),
                           load_blocks(half, address, first));
    }
}

template <class D, class Address>
HWY_INLINE void store_blocks(hn::Vec<D> v, D d, const Address& address, std::size_t first = 0) {
    if constexpr (blocks_in<D> == 1) {
        hn::StoreU(v, d, address(first));
    } else {
        const hn::Half<D> half;
        store_blocks(hn::LowerHalf(half, v), half, address, first);
        store_blocks(hn::UpperHalf(half, v), half, address, first + blocks_in<D> / 2);
    }
}

/// The same four values in every block.
template <class D>
HWY_INLINE hn::Vec<D> each_block(D d, hn::TFromD<D> x, hn::TFromD<D> y, hn::TFromD<D> z,
                                 hn::TFromD<D> w) {
    alignas(16) const hn::TFromD<D> values[4] = {x, y, z, w};
    return hn::LoadDup128(d, values);
}

/// True in one lane of every block.
template <class D>
HWY_INLINE hn::Mask<D> in_lane(D d, int lane) {
    return hn::Eq(each_block(d, 0, 1, 2, 3), hn::Set(d, static_cast<hn::TFromD<D>>(lane)));
}

// Reductions over each block, with the result in all its lanes.

template <class V>
HWY_INLINE V block_min(V v) {
    v = hn::Min(v, hn::Shuffle1032(v));
    return hn::Min(v, hn::Shuffle2301(v));
}

template <class V>
HWY_INLINE V block_max(V v) {
    v = hn::Max(v, hn::Shuffle1032(v));
    return hn::Max(v, hn::Shuffle2301(v));
}

template <class V>
HWY_INLINE V block_or(V v) {
    v = hn::Or(v, hn::Shuffle1032(v));
    return hn::Or(v, hn::Shuffle2301(v));
}

/// Bit i is lane i of the mask.
template <class D>
HWY_INLINE std::uint32_t mask_bits(D d, hn::Mask<D> mask) {
    static_assert(std::endian::native == std::endian::little);
    // Read as wide as it is written, so that it stays in a register.
    using Bits = std::conditional_t<(lanes_in<D> > 8), std::uint16_t, std::uint8_t>;
    std::array<Bits, 8> bits{};
    hn::StoreMaskBits(d, mask, reinterpret_cast<std::uint8_t*>(bits.data()));
    return bits[0];
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
