// Owen-scrambled Sobol points, after Burley, "Practical Hash-based Owen Scrambling" (2020).
//
// Each 2D sample of a path takes the first two Sobol dimensions, scrambled and shuffled with seeds
// of its own. Any 2^k samples in a row, from a multiple of 2^k, are stratified in both at once.
#if defined(PLUCK_RENDERER_SOBOL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_SOBOL_INL
#undef PLUCK_RENDERER_SOBOL_INL
#else
#define PLUCK_RENDERER_SOBOL_INL
#endif

#include "simd/lanes_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// What a pair of numbers is drawn for.
enum class SampleDimension { pixel, lens, light, light_point, direction, lobe, count };

/// Wellons's "lowbias32".
HWY_INLINE UInt hash(UInt x) {
    x = (x ^ (x >> 16)) * 0x7feb352d;
    x = (x ^ (x >> 15)) * 0x846ca68b;
    return x ^ (x >> 16);
}

HWY_INLINE UInt swap_bits(UInt x, UInt low, int distance) {
    return ((x >> distance) & low) | ((x & low) << distance);
}

HWY_INLINE UInt reverse_bits(UInt x) {
    x = swap_bits(swap_bits(x, 0x55555555, 1), 0x33333333, 2);
    x = swap_bits(swap_bits(x, 0x0f0f0f0f, 4), 0x00ff00ff, 8);
    return (x >> 16) | (x << 16);
}

/// Flips each bit by a hash of those below it: an Owen scramble of the reversed number. This is
/// Laine and Karras's permutation with Vegdahl's constants.
HWY_INLINE UInt scramble(UInt x, UInt seed) {
    x = x ^ (x * 0x3d20adea);
    x = (x + seed) * ((seed >> 16) | 1);
    x = x ^ (x * 0x05526c56);
    return x ^ (x * 0x53a22864);
}

/// The second Sobol dimension, reversed. Its matrix is Pascal's triangle modulo 2, which is
/// self-similar and so factors into five steps. The first dimension, reversed, is the index.
HWY_INLINE UInt second_dimension(UInt x) {
    x = x ^ ((x >> 1) & 0x55555555);
    x = x ^ ((x >> 2) & 0x33333333);
    x = x ^ ((x >> 4) & 0x0f0f0f0f);
    x = x ^ ((x >> 8) & 0x00ff00ff);
    return x ^ (x >> 16);
}

/// The leading 24 bits as a number in [0, 1).
HWY_INLINE Float to_unit(UInt x) {
    return to_float(x >> 8) * 0x1p-24f;
}

/// A point in the unit square for one purpose at one bounce of a path.
HWY_NOINLINE inline Float2 sample_2d(UInt key, UInt reversed_sample, int bounce,
                                     SampleDimension dimension) {
    const std::uint32_t pair =
        bounce * static_cast<int>(SampleDimension::count) + static_cast<int>(dimension);
    const UInt seed = hash(key + pair * 0x9e3779b9);
    const UInt index = reverse_bits(scramble(reversed_sample, seed));
    return {to_unit(reverse_bits(scramble(index, hash(seed + 1)))),
            to_unit(reverse_bits(scramble(second_dimension(index), hash(seed + 2))))};
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
