// Rays with one in each lane of a vector.
#if defined(PLUCK_RAYS_WIDE_RAY_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_RAY_LANES_INL
#undef PLUCK_RAYS_WIDE_RAY_LANES_INL
#else
#define PLUCK_RAYS_WIDE_RAY_LANES_INL
#endif

#include <algorithm>
#include <array>
#include <limits>

#include "rays/common/watertight.hpp"
#include "rays/wide/traversal/ray_state.hpp"
#include "rays/wide/traversal/triangle_test_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

inline constexpr std::size_t ray_lanes = lanes_in<FullTag>;

using IntTag = hn::RebindToSigned<FullTag>;
using Floats = hn::Vec<FullTag>;
using Ints = hn::Vec<IntTag>;
using LaneMask = hn::Mask<FullTag>;

/// The lanes of a vector that starts `left` items before their end.
template <class D>
HWY_INLINE hn::Mask<D> real_lanes(D d, std::size_t left) {
    return hn::FirstN(d, std::min(left, lanes_in<D>));
}

/// Four floats of each lane's ray.
struct FourVecs {
    Floats x, y, z, w;

    /// Lane i gets the floats at `address(i)`.
    template <class Address>
    static HWY_INLINE FourVecs load(const Address& address) {
        const auto row = [&](std::size_t r) HWY_ATTR {
            return load_blocks(FullTag(), [&](std::size_t k) { return address(4 * k + r); });
        };
        return FourVecs{row(0), row(1), row(2), row(3)}.transposed();
    }

    /// The same for eight floats. Each address is used up at once, to spare registers.
    template <class Address>
    static HWY_INLINE std::array<FourVecs, 2> load_eight(const Address& address) {
        std::array<std::array<Floats, 2>, 4> rows;
        HWY_UNROLL(4)
        for (std::size_t r = 0; r < 4; ++r) {
            std::array<const float*, blocks_in<FullTag>> at;
            for (std::size_t k = 0; k < at.size(); ++k) at[k] = address(4 * k + r);
            rows[r] = {load_blocks(FullTag(), [&](std::size_t k) { return at[k]; }),
                       load_blocks(FullTag(), [&](std::size_t k) { return at[k] + 4; })};
        }
        return {FourVecs{rows[0][0], rows[1][0], rows[2][0], rows[3][0]}.transposed(),
                FourVecs{rows[0][1], rows[1][1], rows[2][1], rows[3][1]}.transposed()};
    }

    template <class Address>
    HWY_INLINE void store(const Address& address) const {
        const auto store_row = [&](std::size_t r, Floats row) HWY_ATTR {
            store_blocks(row, FullTag(), [&](std::size_t k) { return address(4 * k + r); });
        };
        FourVecs rows = transposed();
        store_row(0, rows.x);
        store_row(1, rows.y);
        store_row(2, rows.z);
        store_row(3, rows.w);
    }

private:
    /// Transposes each 4x4 block of lanes.
    HWY_INLINE FourVecs transposed() const {
        const FullTag d;
        const auto low_xz = hn::InterleaveLower(d, x, z), low_yw = hn::InterleaveLower(d, y, w);
        const auto high_xz = hn::InterleaveUpper(d, x, z), high_yw = hn::InterleaveUpper(d, y, w);
        return {hn::InterleaveLower(d, low_xz, low_yw), hn::InterleaveUpper(d, low_xz, low_yw),
                hn::InterleaveLower(d, high_xz, high_yw), hn::InterleaveUpper(d, high_xz, high_yw)};
    }
};

/// Where the origin is in range, and the direction near enough to unit length that nothing
/// overflows without scaling.
HWY_INLINE LaneMask is_ordinary(const Lanes3<FullTag>& origin, const Lanes3<FullTag>& direction) {
    const FullTag d;
    const auto size = [](const Lanes3<FullTag>& v) HWY_ATTR {
        return hn::Add(hn::Add(hn::Abs(v.x), hn::Abs(v.y)), hn::Abs(v.z));
    };
    return hn::And(hn::Le(size(origin), hn::Set(d, max_ray_origin)),
                   hn::And(hn::Ge(size(direction), hn::Set(d, least_ordinary_length)),
                           hn::Le(size(direction), hn::Set(d, greatest_ordinary_length))));
}

HWY_INLINE Ints octants_of(const Lanes3<FullTag>& direction) {
    const IntTag di;
    const auto sign_bit = [&](Floats component, int bit) HWY_ATTR {
        return hn::And(hn::BroadcastSignBit(hn::BitCast(di, component)), hn::Set(di, bit));
    };
    return hn::Or3(sign_bit(direction.x, 1), sign_bit(direction.y, 2), sign_bit(direction.z, 4));
}

/// The first longest axis of each lane's direction.
struct LongestAxis {
    LaneMask is_x, y_over_z;

    static HWY_INLINE LongestAxis of(const Lanes3<FullTag>& direction) {
        const auto x = hn::Abs(direction.x), y = hn::Abs(direction.y), z = hn::Abs(direction.z);
        return {hn::Ge(x, hn::Max(y, z)), hn::Ge(y, z)};
    }

    template <class V>
    HWY_INLINE V choose(V if_x, V if_y, V if_z) const {
        const hn::DFromV<V> d;
        return hn::IfThenElse(hn::RebindMask(d, is_x), if_x,
                              hn::IfThenElse(hn::RebindMask(d, y_over_z), if_y, if_z));
    }

    /// The axes in cyclic order, ending with the longest.
    HWY_INLINE Lanes3<FullTag> put_last(const Lanes3<FullTag>& v) const {
        return {choose(v.y, v.z, v.x), choose(v.z, v.x, v.y), choose(v.x, v.y, v.z)};
    }
};

struct RayLanes {
    Lanes3<FullTag> origin, direction;
    Floats t_min, t_max;  ///< The first is not negative, and the second not infinite.
    LaneMask has_range;   ///< False where they were in the wrong order, or NaN.

    /// Lane i gets `*ray(i)`.
    template <class Address>
    static HWY_INLINE RayLanes load(const Address& ray) {
        const FullTag d;
        auto [from, along] = FourVecs::load_eight(
            [&](std::size_t i) { return reinterpret_cast<const float*>(ray(i)); });
        // Adding zero turns -0, which the box test would take for the least of all, positive.
        const auto zero = hn::Zero(d), largest = hn::Set(d, std::numeric_limits<float>::max());
        return {{from.x, from.y, from.z},
                {along.x, along.y, along.z},
                hn::Max(hn::Add(from.w, zero), zero),
                hn::Min(hn::Add(along.w, zero), largest),
                hn::And(hn::Le(hn::Abs(from.w), largest), hn::Le(from.w, along.w))};
    }
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
