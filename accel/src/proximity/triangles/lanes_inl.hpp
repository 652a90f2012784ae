// Points with a SIMD register to each coordinate.
#if defined(PLUCK_PROXIMITY_TRIANGLES_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_PROXIMITY_TRIANGLES_LANES_INL
#undef PLUCK_PROXIMITY_TRIANGLES_LANES_INL
#else
#define PLUCK_PROXIMITY_TRIANGLES_LANES_INL
#endif

#include <hwy/highway.h>

#include <pluck/accel/vec.hpp>

#include "core/simd/blocks_inl.hpp"

// Forcing emulated lanes inline would take longer to compile than all other targets together.
#undef PLUCK_INLINE
#if HWY_TARGET == HWY_EMU128
#define PLUCK_INLINE inline
#else
#define PLUCK_INLINE HWY_INLINE
#endif

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

template <class V>
struct Points {
    V x, y, z;
};

template <class D>
PLUCK_INLINE Points<hn::Vec<D>> broadcast(D d, Vec3f point) {
    return {hn::Set(d, point.x), hn::Set(d, point.y), hn::Set(d, point.z)};
}

/// From a row of values for each coordinate, starting at column `first`.
template <class D, std::size_t N>
PLUCK_INLINE Points<hn::Vec<D>> load_points(D d, const float (&rows)[3][N], std::size_t first = 0) {
    return {hn::Load(d, rows[0] + first), hn::Load(d, rows[1] + first),
            hn::Load(d, rows[2] + first)};
}

template <class V>
PLUCK_INLINE Points<V> operator+(const Points<V>& a, const Points<V>& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}

template <class V>
PLUCK_INLINE Points<V> operator-(const Points<V>& a, const Points<V>& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}

template <class V>
PLUCK_INLINE Points<V> operator*(const Points<V>& a, V scale) {
    return {a.x * scale, a.y * scale, a.z * scale};
}

/// `from + along * share`
template <class V>
PLUCK_INLINE Points<V> advance(const Points<V>& from, const Points<V>& along, V share) {
    return {MulAdd(along.x, share, from.x), MulAdd(along.y, share, from.y),
            MulAdd(along.z, share, from.z)};
}

template <class V>
PLUCK_INLINE V dot(const Points<V>& a, const Points<V>& b) {
    return MulAdd(a.z, b.z, MulAdd(a.y, b.y, a.x * b.x));
}

template <class V>
PLUCK_INLINE Points<V> cross(const Points<V>& a, const Points<V>& b) {
    return {MulSub(a.y, b.z, a.z * b.y), MulSub(a.z, b.x, a.x * b.z), MulSub(a.x, b.y, a.y * b.x)};
}

template <class V>
PLUCK_INLINE Points<V> abs(const Points<V>& a) {
    return {Abs(a.x), Abs(a.y), Abs(a.z)};
}

template <class M, class V>
PLUCK_INLINE Points<V> select(M mask, const Points<V>& yes, const Points<V>& no) {
    return {IfThenElse(mask, yes.x, no.x), IfThenElse(mask, yes.y, no.y),
            IfThenElse(mask, yes.z, no.z)};
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
