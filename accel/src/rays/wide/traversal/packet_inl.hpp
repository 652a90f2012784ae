// Sixty-four rays, one to a lane.
#if defined(PLUCK_RAYS_WIDE_PACKET_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_PACKET_INL
#undef PLUCK_RAYS_WIDE_PACKET_INL
#else
#define PLUCK_RAYS_WIDE_PACKET_INL
#endif

#include <optional>

#include "rays/common/watertight.hpp"
#include "rays/wide/traversal/ray_state.hpp"
#include "rays/wide/traversal/triangle_test_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

inline constexpr std::size_t packet_size = 64;
inline constexpr std::size_t packet_lanes = lanes_in<FullTag>;

using PacketVec = hn::Vec<FullTag>;

/// One number for each ray of a packet.
template <class T>
struct alignas(64) PacketRow {
    using Tag = hn::Rebind<T, FullTag>;

    std::array<T, packet_size> values;

    /// The vector that starts at ray i.
    HWY_INLINE hn::Vec<Tag> operator[](std::size_t i) const { return hn::Load(Tag(), &values[i]); }
    HWY_INLINE void set(std::size_t i, hn::Vec<Tag> v) { hn::Store(v, Tag(), &values[i]); }
};

struct FourVecs {
    PacketVec x, y, z, w;

    /// Transposes each 4x4 block of lanes.
    HWY_INLINE FourVecs transposed() const {
        const FullTag d;
        const auto low_xz = hn::InterleaveLower(d, x, z), low_yw = hn::InterleaveLower(d, y, w);
        const auto high_xz = hn::InterleaveUpper(d, x, z), high_yw = hn::InterleaveUpper(d, y, w);
        return {hn::InterleaveLower(d, low_xz, low_yw), hn::InterleaveUpper(d, low_xz, low_yw),
                hn::InterleaveLower(d, high_xz, high_yw), hn::InterleaveUpper(d, high_xz, high_yw)};
    }
};

struct Packet {
    std::array<PacketRow<float>, 3> origin, direction;
    PacketRow<float> t_min;
    PacketRow<float> t, u, v;  ///< Of the best hit; before one, t is the ray's t_max.
    PacketRow<std::int32_t> id;
    /// The longest axis times eight, plus the octant. Rays of one kind can be traversed together.
    PacketRow<std::int32_t> kind;

    /// False if any ray is bad, or has a direction that would need scaling.
    HWY_INLINE bool load(const Ray* rays) {
        auto ordinary = hn::FirstN(d, packet_lanes);
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            const FourVecs start = load_half(rays + i, 0), along = load_half(rays + i, 4);
            ordinary = hn::And(ordinary, are_ordinary(start, along));
            origin[0].set(i, start.x);
            origin[1].set(i, start.y);
            origin[2].set(i, start.z);
            direction[0].set(i, along.x);
            direction[1].set(i, along.y);
            direction[2].set(i, along.z);
            t_min.set(i, hn::Max(t_min_of(start), hn::Zero(d)));
            t.set(i, hn::Min(t_max_of(along), hn::Set(d, std::numeric_limits<float>::max())));
            u.set(i, hn::Zero(d));
            v.set(i, hn::Zero(d));
            id.set(i, hn::Set(di, no_id));
            kind.set(i, kinds_of(along));
        }
        return hn::AllTrue(d, ordinary);
    }

    HWY_INLINE void store(Hit* hits) const {
        static_assert(offsetof(Hit, t) == 0 && offsetof(Hit, triangle) == 12);
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            const auto miss = hn::Eq(id[i], hn::Set(di, no_id));
            const auto distance =
                hn::IfThenElse(hn::RebindMask(d, miss), hn::Set(d, Hit{}.t), t[i]);
            const auto triangle = hn::BitCast(d, hn::Or(id[i], hn::VecFromMask(di, miss)));
            // Adding zero turns a negative zero positive.
            const auto zero = hn::Zero(d);
            const FourVecs rows = FourVecs{hn::Add(distance, zero), hn::Add(u[i], zero),
                                           hn::Add(v[i], zero), triangle}
                                      .transposed();
            const auto store_row = [&](std::size_t row, PacketVec blocks) HWY_ATTR {
                store_blocks(blocks, d, [&](std::size_t k) {
                    Hit& hit = hits[i + 4 * k + row];
                    hit.instance = 0;
                    return reinterpret_cast<float*>(&hit);
                });
            };
            store_row(0, rows.x);
            store_row(1, rows.y);
            store_row(2, rows.z);
            store_row(3, rows.w);
        }
    }

    HWY_INLINE void store(std::uint8_t* occluded) const {
        for (std::size_t i = 0; i < packet_size; ++i) occluded[i] = id.values[i] != no_id;
    }

    /// Bit i is set if ray i is of that kind.
    HWY_INLINE std::uint64_t rays_of_kind(std::int32_t wanted) const {
        std::uint64_t rays = 0;
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            rays |= std::uint64_t{mask_bits(di, hn::Eq(kind[i], hn::Set(di, wanted)))} << i;
        }
        return rays;
    }

private:
    static constexpr FullTag d{};
    static constexpr hn::RebindToSigned<FullTag> di{};

    // In a Ray, t_min follows the origin and t_max the direction.
    static HWY_INLINE PacketVec t_min_of(const FourVecs& start) { return start.w; }
    static HWY_INLINE PacketVec t_max_of(const FourVecs& along) { return along.w; }

    /// Four floats of each ray, from `first_float` on. Block k of row r is taken from ray 4k + r,
    /// so that transposing the blocks puts the rays in order.
    static HWY_INLINE FourVecs load_half(const Ray* rays, std::size_t first_float) {
        const auto row = [&](std::size_t r) HWY_ATTR {
            return load_blocks(d, [&](std::size_t k) {
                return reinterpret_cast<const float*>(rays + 4 * k + r) + first_float;
            });
        };
        return FourVecs{row(0), row(1), row(2), row(3)}.transposed();
    }

    static HWY_INLINE hn::Mask<FullTag> are_ordinary(const FourVecs& start, const FourVecs& along) {
        const auto size = [](const FourVecs& vec) HWY_ATTR {
            return hn::Add(hn::Add(hn::Abs(vec.x), hn::Abs(vec.y)), hn::Abs(vec.z));
        };
        const auto valid_start =
            hn::Le(hn::Add(size(start), hn::Abs(t_min_of(start))), hn::Set(d, max_ray_origin));
        const auto near_unit = hn::And(hn::Ge(size(along), hn::Set(d, 0x1p-12f)),
                                       hn::Le(size(along), hn::Set(d, 0x1p24f)));
        return hn::And(hn::And(valid_start, near_unit), hn::Le(t_min_of(start), t_max_of(along)));
    }

    static HWY_INLINE hn::Vec<hn::RebindToSigned<FullTag>> kinds_of(const FourVecs& along) {
        const auto x = hn::Abs(along.x), y = hn::Abs(along.y), z = hn::Abs(along.z);
        const auto y_or_z =
            hn::IfThenElse(hn::RebindMask(di, hn::Ge(y, z)), hn::Set(di, 8), hn::Set(di, 16));
        const auto axis = hn::IfThenZeroElse(hn::RebindMask(di, hn::Ge(x, hn::Max(y, z))), y_or_z);
        const auto sign_bit = [&](PacketVec component, int bit) HWY_ATTR {
            return hn::And(hn::BroadcastSignBit(hn::BitCast(di, component)), hn::Set(di, bit));
        };
        return hn::Or(axis,
                      hn::Or3(sign_bit(along.x, 1), sign_bit(along.y, 2), sign_bit(along.z, 4)));
    }
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
