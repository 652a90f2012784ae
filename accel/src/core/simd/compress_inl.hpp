// Packs the chosen lanes of a vector together.
#if defined(PLUCK_CORE_SIMD_COMPRESS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_CORE_SIMD_COMPRESS_INL
#undef PLUCK_CORE_SIMD_COMPRESS_INL
#else
#define PLUCK_CORE_SIMD_COMPRESS_INL
#endif

#include "core/simd/blocks_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

#if HWY_TARGET == HWY_AVX2

/// For each mask of eight lanes, the lanes that are set.
inline constexpr auto set_lanes = [] {
    std::array<std::array<std::uint8_t, 8>, 256> table{};
    for (std::size_t mask = 0; mask < table.size(); ++mask) {
        for (std::uint8_t lane = 0, count = 0; lane < 8; ++lane) {
            if (mask >> lane & 1) table[mask][count++] = lane;
        }
    }
    return table;
}();

/// Highway 1.0's own copies its table to the stack on every call.
template <class D>
HWY_INLINE hn::Vec<D> compress(D d, hn::Vec<D> v, hn::Mask<D> mask) {
    const auto lanes =
        hn::LoadU(hn::Rebind<std::uint8_t, D>(), set_lanes[mask_bits(d, mask)].data());
    return hn::TableLookupLanes(
        v, hn::IndicesFromVec(d, hn::PromoteTo(hn::RebindToSigned<D>(), lanes)));
}

#else

template <class D>
HWY_INLINE hn::Vec<D> compress(D /*d*/, hn::Vec<D> v, hn::Mask<D> mask) {
    return hn::Compress(v, mask);
}

#endif

/// Writes the chosen lanes, and waste after them up to a whole vector. Returns how many it chose.
template <class D>
HWY_INLINE std::size_t append(D d, hn::Vec<D> v, hn::Mask<D> mask, hn::TFromD<D>* end) {
    hn::StoreU(compress(d, v, mask), d, end);
    return hn::CountTrue(d, mask);
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
