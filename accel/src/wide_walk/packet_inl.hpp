// Sixty-four rays from one point, one to a lane.
#if defined(PLUCK_WIDE_WALK_PACKET_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_WIDE_WALK_PACKET_INL
#undef PLUCK_WIDE_WALK_PACKET_INL
#else
#define PLUCK_WIDE_WALK_PACKET_INL
#endif

#include <optional>

#include "rays/watertight.hpp"
#include "wide_walk/triangle_test_inl.hpp"
#include "wide_walk/walker.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

inline constexpr std::size_t packet_size = 64;
inline constexpr std::size_t packet_lanes = lanes_in<FullTag>;

struct alignas(64) Packet {
    template <class T>
    using PerRay = std::array<T, packet_size>;

    std::array<PerRay<float>, 3> direction;
    PerRay<float> t, u, v;  ///< Of the best hit; before one, t is the ray's t_max.
    PerRay<std::int32_t> id;
    /// The longest axis times eight, plus the octant. Rays of one kind can be walked together.
    PerRay<std::int32_t> kind;
    Vec3f origin;
    float t_min;

    /// False if the rays do not share their origin and t_min, or if any is out of the ordinary.
    HWY_INLINE bool load(const Ray* rays) {
        if (!is_traceable(rays[0])) return false;
        origin = rays[0].origin;
        t_min = std::max(rays[0].t_min, 0.0f);
        const FullTag d;
        const auto start = hn::LoadDup128(d, reinterpret_cast<const float*>(rays));
        auto ordinary = hn::Eq(start, start);
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            // Block k of row r is ray 4k + r, so that turning each block puts the rays in order.
            const auto row = [&](std::size_t r) HWY_ATTR {
                const auto floats = [&](std::size_t k) {
                    return reinterpret_cast<const float*>(rays + i + 4 * k + r);
                };
                ordinary = hn::And(ordinary, hn::Eq(load_blocks(d, floats), start));
                return load_blocks(d, [&](std::size_t k) { return floats(k) + 4; });
            };
            const auto r0 = row(0), r1 = row(1), r2 = row(2), r3 = row(3);
            const auto xy02 = hn::InterleaveLower(d, r0, r2), xy13 = hn::InterleaveLower(d, r1, r3);
            const auto zt02 = hn::InterleaveUpper(d, r0, r2), zt13 = hn::InterleaveUpper(d, r1, r3);
            const auto is_ordinary =
                set_rays(i,
                         {hn::InterleaveLower(d, xy02, xy13), hn::InterleaveUpper(d, xy02, xy13),
                          hn::InterleaveLower(d, zt02, zt13)},
                         hn::InterleaveUpper(d, zt02, zt13));
            ordinary = hn::And(ordinary, is_ordinary);
        }
        return hn::AllTrue(d, ordinary);
    }

    HWY_INLINE void store(Hit* hits) {
        const FullTag d;
        const hn::RebindToSigned<FullTag> di;
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            const auto ids = hn::Load(di, &id[i]);
            const auto miss = hn::Eq(ids, hn::Set(di, no_triangle));
            // Adding zero turns a negative zero positive.
            const auto field = [&](const PerRay<float>& values) HWY_ATTR {
                return hn::Add(hn::Load(d, &values[i]), hn::Zero(d));
            };
            const auto ts = hn::IfThenElse(hn::RebindMask(d, miss), hn::Set(d, Hit{}.t), field(t));
            const auto triangles = hn::BitCast(d, hn::Or(ids, hn::VecFromMask(di, miss)));
            const auto tv01 = hn::InterleaveLower(d, ts, field(v)),
                       tv23 = hn::InterleaveUpper(d, ts, field(v));
            const auto ui01 = hn::InterleaveLower(d, field(u), triangles);
            const auto ui23 = hn::InterleaveUpper(d, field(u), triangles);
            const auto put = [&](std::size_t r, hn::Vec<FullTag> row) HWY_ATTR {
                store_blocks(row, d, [&](std::size_t k) {
                    Hit& hit = hits[i + 4 * k + r];
                    hit.instance = 0;
                    return reinterpret_cast<float*>(&hit);
                });
            };
            put(0, hn::InterleaveLower(d, tv01, ui01));
            put(1, hn::InterleaveUpper(d, tv01, ui01));
            put(2, hn::InterleaveLower(d, tv23, ui23));
            put(3, hn::InterleaveUpper(d, tv23, ui23));
        }
    }

    /// Bit i is set if ray i is of that kind.
    HWY_INLINE std::uint64_t rays_of_kind(std::int32_t wanted) const {
        const hn::RebindToSigned<FullTag> di;
        std::uint64_t rays = 0;
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            rays |=
                std::uint64_t{mask_bits(di, hn::Eq(hn::Load(di, &kind[i]), hn::Set(di, wanted)))}
                << i;
        }
        return rays;
    }

private:
    /// Returns which of the rays have a sound range, and a direction that needs no scaling.
    HWY_INLINE hn::Mask<FullTag> set_rays(std::size_t i, const Lanes3<FullTag>& along,
                                          hn::Vec<FullTag> t_max) {
        const FullTag d;
        const hn::RebindToSigned<FullTag> di;
        hn::Store(along.x, d, &direction[0][i]);
        hn::Store(along.y, d, &direction[1][i]);
        hn::Store(along.z, d, &direction[2][i]);
        hn::Store(hn::Min(t_max, hn::Set(d, std::numeric_limits<float>::max())), d, &t[i]);
        hn::Store(hn::Zero(d), d, &u[i]);
        hn::Store(hn::Zero(d), d, &v[i]);
        hn::Store(hn::Set(di, no_triangle), di, &id[i]);

        const auto x = hn::Abs(along.x), y = hn::Abs(along.y), z = hn::Abs(along.z);
        const auto y_or_z =
            hn::IfThenElse(hn::RebindMask(di, hn::Ge(y, z)), hn::Set(di, 8), hn::Set(di, 16));
        const auto axis = hn::IfThenZeroElse(hn::RebindMask(di, hn::Ge(x, hn::Max(y, z))), y_or_z);
        const auto sign_bit = [&](hn::Vec<FullTag> component, int bit) HWY_ATTR {
            return hn::And(hn::BroadcastSignBit(hn::BitCast(di, component)), hn::Set(di, bit));
        };
        const auto octant =
            hn::Or3(sign_bit(along.x, 1), sign_bit(along.y, 2), sign_bit(along.z, 4));
        hn::Store(hn::Or(axis, octant), di, &kind[i]);

        const auto size = hn::Add(hn::Add(x, y), z);
        return hn::And(
            hn::And(hn::Ge(size, hn::Set(d, 0x1p-12f)), hn::Le(size, hn::Set(d, 0x1p24f))),
            hn::Ge(t_max, hn::Set(d, t_min)));
    }
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
