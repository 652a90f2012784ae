// Sixty-four rays, one to a lane.
#if defined(PLUCK_RAYS_WIDE_PACKET_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_PACKET_INL
#undef PLUCK_RAYS_WIDE_PACKET_INL
#else
#define PLUCK_RAYS_WIDE_PACKET_INL
#endif

#include "rays/wide/traversal/ray_lanes_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

inline constexpr std::size_t packet_size = 64;

/// One number for each ray of a packet.
template <class T>
struct alignas(64) PacketRow {
    using Tag = hn::Rebind<T, FullTag>;

    std::array<T, packet_size> values;

    /// The vector that starts at ray i.
    HWY_INLINE hn::Vec<Tag> operator[](std::size_t i) const { return hn::Load(Tag(), &values[i]); }
    HWY_INLINE void set(std::size_t i, hn::Vec<Tag> v) { hn::Store(v, Tag(), &values[i]); }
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
        for (std::size_t i = 0; i < packet_size; i += ray_lanes) {
            const auto hit = to_lanes(found, i);
            const auto distance = hn::IfThenElse(hit, t[i], hn::Set(d, Hit{}.t));
            const auto triangle = hn::IfThenElse(hn::RebindMask(di, hit), id[i], hn::Set(di, -1));
            // Adding zero turns a negative zero positive.
            const auto zero = hn::Zero(d);
            FourVecs{hn::Add(distance, zero), hn::Add(u[i], zero), hn::Add(v[i], zero),
                     hn::BitCast(d, triangle)}
                .store([&](std::size_t k) {
                    hits[i + k].instance = instance.values[i + k];
                    return reinterpret_cast<float*>(&hits[i + k]);
                });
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
        auto valid = hn::FirstN(d, ray_lanes);
        for (std::size_t i = 0; i < packet_size; i += ray_lanes) {
            RayLanes lanes = RayLanes::load([&](std::size_t k) { return rays + i + k; });
            set_lanes(origin, i, lanes.origin);
            set_lanes(direction, i, lanes.direction);
            valid = hn::And(valid, lanes.has_range);
            hits.t_min.set(i, lanes.t_min);
            hits.t.set(i, lanes.t_max);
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
        for (std::size_t i = 0; i < packet_size; i += ray_lanes) {
            rays |= to_ray_bits(hn::RebindMask(d, hn::Eq(kind[i], hn::Set(di, wanted))), i);
        }
        return rays;
    }

private:
    static constexpr FullTag d{};
    static constexpr hn::RebindToSigned<FullTag> di{};

    using Rows = std::array<PacketRow<float>, 3>;

    static HWY_INLINE Lanes3<FullTag> lanes_of(const Rows& rows, std::size_t i) {
        return {rows[0][i], rows[1][i], rows[2][i]};
    }

    static HWY_INLINE void set_lanes(Rows& rows, std::size_t i, const Lanes3<FullTag>& lanes) {
        rows[0].set(i, lanes.x);
        rows[1].set(i, lanes.y);
        rows[2].set(i, lanes.z);
    }

    /// Sets the kinds. False unless all the rays are ordinary.
    HWY_INLINE bool classify() {
        auto ordinary = hn::FirstN(d, ray_lanes);
        for (std::size_t i = 0; i < packet_size; i += ray_lanes) {
            Lanes3<FullTag> along = lanes_of(direction, i);
            ordinary = hn::And(ordinary, is_ordinary(lanes_of(origin, i), along));
            const Ints axis =
                LongestAxis::of(along).choose(hn::Zero(di), hn::Set(di, 8), hn::Set(di, 16));
            kind.set(i, hn::Or(axis, octants_of(along)));
        }
        return hn::AllTrue(d, ordinary);
    }
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
