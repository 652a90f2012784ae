// Sixty-four rays, one to a lane.
#if defined(PLUCK_RAYS_WIDE_PACKET_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_PACKET_INL
#undef PLUCK_RAYS_WIDE_PACKET_INL
#else
#define PLUCK_RAYS_WIDE_PACKET_INL
#endif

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

/// Bit i stands for ray i of a packet.
using RayBits = std::uint64_t;

inline constexpr RayBits all_rays = ~RayBits{0};

/// The bits of the vector that starts at ray i, from its lanes.
HWY_INLINE RayBits to_ray_bits(hn::Mask<FullTag> lanes, std::size_t i) {
    return RayBits{mask_bits(FullTag(), lanes)} << i;
}

HWY_INLINE hn::Mask<FullTag> to_lanes(RayBits rays, std::size_t i) {
    const RayBits from_i = rays >> i;
    return hn::LoadMaskBits(FullTag(), reinterpret_cast<const std::uint8_t*>(&from_i));
}

/// What the rays have found so far, in any frame.
struct PacketHits {
    PacketRow<float> t_min;
    PacketRow<float> t, u, v;  ///< Of the best hit; before one, t is the ray's t_max.
    PacketRow<std::int32_t> id, instance;
    RayBits found = 0;  ///< The rays with a hit. For the others, u, v and the ids are zero.

    HWY_INLINE void store(Hit* hits) const {
        static_assert(offsetof(Hit, t) == 0 && offsetof(Hit, triangle) == 12);
        const FullTag d;
        const hn::RebindToSigned<FullTag> di;
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            const auto hit = to_lanes(found, i);
            const auto distance = hn::IfThenElse(hit, t[i], hn::Set(d, Hit{}.t));
            const auto triangle = hn::IfThenElse(hn::RebindMask(di, hit), id[i], hn::Set(di, -1));
            // Adding zero turns a negative zero positive.
            const auto zero = hn::Zero(d);
            const FourVecs rows = FourVecs{hn::Add(distance, zero), hn::Add(u[i], zero),
                                           hn::Add(v[i], zero), hn::BitCast(d, triangle)}
                                      .transposed();
            const auto store_row = [&](std::size_t row, PacketVec blocks) HWY_ATTR {
                store_blocks(blocks, d, [&](std::size_t k) {
                    const std::size_t ray = i + 4 * k + row;
                    hits[ray].instance = instance.values[ray];
                    return reinterpret_cast<float*>(&hits[ray]);
                });
            };
            store_row(0, rows.x);
            store_row(1, rows.y);
            store_row(2, rows.z);
            store_row(3, rows.w);
        }
    }

    HWY_INLINE void store(std::uint8_t* occluded) const {
        const hn::CappedTag<std::uint8_t, packet_size> d;
        for (std::size_t i = 0; i < packet_size; i += lanes_in<decltype(d)>) {
            const RayBits from_i = found >> i;
            const auto lanes = hn::LoadMaskBits(d, reinterpret_cast<const std::uint8_t*>(&from_i));
            hn::StoreU(hn::IfThenElseZero(lanes, hn::Set(d, 1)), d, occluded + i);
        }
    }
};

/// The rays, in the frame of the tree or of an instance.
struct Packet {
    std::array<PacketRow<float>, 3> origin, direction;
    /// The longest axis times eight, plus the octant. Rays of one kind can be traversed together.
    PacketRow<std::int32_t> kind;

    /// Also starts `hits`. False if any ray is bad, or has a direction that would need scaling.
    template <Goal goal>
    HWY_INLINE bool load(const Ray* rays, PacketHits& hits) {
        constexpr float largest = std::numeric_limits<float>::max();
        auto valid = hn::FirstN(d, packet_lanes);
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            const auto [x, y, z, t_min] = load_half(rays + i, 0);
            const auto [along_x, along_y, along_z, t_max] = load_half(rays + i, 4);
            origin[0].set(i, x);
            origin[1].set(i, y);
            origin[2].set(i, z);
            direction[0].set(i, along_x);
            direction[1].set(i, along_y);
            direction[2].set(i, along_z);
            valid = hn::And(valid, hn::And(hn::Le(hn::Abs(t_min), hn::Set(d, max_ray_origin)),
                                           hn::Le(t_min, t_max)));
            hits.t_min.set(i, hn::Max(t_min, hn::Zero(d)));
            // Adding zero turns -0, which the box test would take for the least of all, positive.
            hits.t.set(i, hn::Min(hn::Add(t_max, hn::Zero(d)), hn::Set(d, largest)));
            if constexpr (goal == Goal::nearest_hit) {
                hits.u.set(i, hn::Zero(d));
                hits.v.set(i, hn::Zero(d));
                hits.id.set(i, hn::Zero(di));
                hits.instance.set(i, hn::Zero(di));
            }
        }
        return hn::AllTrue(d, valid) && classify();
    }

    /// The rays of `outer` as an instance's mesh sees them. False as for `load`.
    HWY_NOINLINE bool place(const Packet& outer, const Placement placement) {
        const auto at = [](const auto& rows, std::size_t i) {
            return Vec3f{rows[0].values[i], rows[1].values[i], rows[2].values[i]};
        };
        const auto set = [](auto& rows, std::size_t i, Vec3f v) {
            rows[0].values[i] = v.x;
            rows[1].values[i] = v.y;
            rows[2].values[i] = v.z;
        };
        for (std::size_t i = 0; i < packet_size; ++i) {  // the compiler vectorizes this
            const Ray ray = placement.local({at(outer.origin, i), 0, at(outer.direction, i)});
            set(origin, i, ray.origin);
            set(direction, i, ray.direction);
        }
        return classify();
    }

    HWY_INLINE RayBits rays_of_kind(std::int32_t wanted) const {
        RayBits rays = 0;
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            rays |= to_ray_bits(hn::RebindMask(d, hn::Eq(kind[i], hn::Set(di, wanted))), i);
        }
        return rays;
    }

private:
    static constexpr FullTag d{};
    static constexpr hn::RebindToSigned<FullTag> di{};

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

    /// Sets the kinds. False unless all origins are in range and all directions near enough to unit
    /// length that nothing overflows.
    HWY_INLINE bool classify() {
        auto ordinary = hn::FirstN(d, packet_lanes);
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            const auto size = [&](const auto& rows) HWY_ATTR {
                return hn::Add(hn::Add(hn::Abs(rows[0][i]), hn::Abs(rows[1][i])),
                               hn::Abs(rows[2][i]));
            };
            const auto near_unit =
                hn::And(hn::Ge(size(direction), hn::Set(d, least_ordinary_length)),
                        hn::Le(size(direction), hn::Set(d, greatest_ordinary_length)));
            const auto in_range = hn::Le(size(origin), hn::Set(d, max_ray_origin));
            ordinary = hn::And(ordinary, hn::And(in_range, near_unit));
            kind.set(i, kinds_of({direction[0][i], direction[1][i], direction[2][i]}));
        }
        return hn::AllTrue(d, ordinary);
    }

    static HWY_INLINE hn::Vec<hn::RebindToSigned<FullTag>> kinds_of(const Lanes3<FullTag>& along) {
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
