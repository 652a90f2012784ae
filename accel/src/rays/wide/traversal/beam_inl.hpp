// The rays of one kind in a packet, ready to be tested against boxes and triangles.
#if defined(PLUCK_RAYS_WIDE_BEAM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_BEAM_INL
#undef PLUCK_RAYS_WIDE_BEAM_INL
#else
#define PLUCK_RAYS_WIDE_BEAM_INL
#endif

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/geometry/padding.hpp"
#include "rays/wide/traversal/packet_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// The least and greatest of some lanes.
class Interval {
public:
    HWY_INLINE Interval() : low_(hn::Set(FullTag(), Hit{}.t)), high_(hn::Neg(low_)) {}

    HWY_INLINE void extend(hn::Mask<FullTag> counts, Floats low, Floats high) {
        low_ = hn::IfThenElse(counts, hn::Min(low_, low), low_);
        high_ = hn::IfThenElse(counts, hn::Max(high_, high), high_);
    }

    HWY_INLINE float least() const { return hn::GetLane(hn::MinOfLanes(FullTag(), low_)); }
    HWY_INLINE float greatest() const { return hn::GetLane(hn::MaxOfLanes(FullTag(), high_)); }

private:
    Floats low_, high_;
};

struct Beam {
    const Packet& packet;
    RayBits rays;  ///< Those of the packet that are of this kind.
    std::int32_t octant;
    std::array<std::size_t, 3> negative;  ///< 1 for each axis that the rays go down.
    std::array<int, 3> axes;              ///< The longest last.

    std::array<PacketRow<float>, 3> inverse, offset;  ///< As in a SlabRay.
    std::array<PacketRow<float>, 3> shear;            ///< In the order of `axes`.

    /// Every ray passes through the box from `apex_low` to `apex_high`: it starts there, or if
    /// `converges` it ends there.
    std::array<float, 3> apex_low, apex_high;
    bool converges;
    /// The range of the first two shears' magnitudes.
    std::array<float, 2> slope_low, slope_high;

    /// The `members` all are of the same kind.
    HWY_NOINLINE Beam(const Packet& source, RayBits members, const PacketHits& hits,
                      bool may_converge)
        : packet(source), rays(members) {
        const std::int32_t kind = packet.kind.values[std::countr_zero(rays)];
        octant = kind % 8;
        for (int axis = 0; axis < 3; ++axis) negative[axis] = octant >> axis & 1;
        axes = {(kind / 8 + 1) % 3, (kind / 8 + 2) % 3, kind / 8};
        set_directions();
        converges = may_converge && ends_are_closer(hits);
        for (int axis = 0; axis < 3; ++axis) set_apex(axis, hits);
    }

    /// How far the rays can still go along their longest axis.
    HWY_INLINE float reach(const PacketHits& hits) const {
        auto most = hn::Zero(d);
        for (std::size_t i = 0; i < packet_size; i += ray_lanes) {
            const auto depth = hn::Mul(hits.t[i], hn::Abs(packet.direction[axes[2]][i]));
            most = hn::IfThenElse(to_lanes(rays, i), hn::Max(most, depth), most);
        }
        return std::min(hn::GetLane(hn::MaxOfLanes(d, most)), std::numeric_limits<float>::max());
    }

    /// The rays that can still go as far as `depth` along that axis, with slack for all rounding.
    HWY_INLINE RayBits rays_reaching(const PacketHits& hits, float depth) const {
        const auto least = hn::Set(d, depth * (1 - 0x1p-10f));
        RayBits reaching = 0;
        for (std::size_t i = 0; i < packet_size; i += ray_lanes) {
            reaching |= to_ray_bits(hn::Ge(hits.t[i], hn::Mul(hn::Abs(shear[2][i]), least)), i);
        }
        return reaching;
    }

private:
    static constexpr FullTag d{};

    HWY_INLINE void set_directions() {
        std::array slopes{Interval(), Interval()};
        for (std::size_t i = 0; i < packet_size; i += ray_lanes) {
            const auto set_slab = [&](int axis, Floats reciprocal) HWY_ATTR {
                inverse[axis].set(i, reciprocal);
                offset[axis].set(i, hn::Mul(packet.origin[axis][i], reciprocal));
            };
            const auto along = packet.direction[axes[2]][i];
            shear[2].set(i, hn::Div(hn::Set(d, 1), along));
            set_slab(axes[2], shear[2][i]);
            const auto least = hn::Mul(hn::Abs(along), hn::Set(d, least_slope));
            HWY_UNROLL(2)
            for (std::size_t k = 0; k < 2; ++k) {
                const auto across = packet.direction[axes[k]][i];
                const auto raised = hn::CopySignToAbs(hn::Max(hn::Abs(across), least), across);
                set_slab(axes[k], hn::Div(hn::Set(d, 1), raised));
                shear[k].set(i, hn::Div(across, along));
                slopes[k].extend(to_lanes(rays, i), hn::Abs(shear[k][i]), hn::Abs(shear[k][i]));
            }
        }
        slope_low = {slopes[0].least(), slopes[1].least()};
        slope_high = {slopes[0].greatest(), slopes[1].greatest()};
    }

    /// Whether the rays end closer together than they start, as those to a point light do.
    HWY_INLINE bool ends_are_closer(const PacketHits& hits) const {
        float at_start = 0, at_end = 0;
        for (int axis = 0; axis < 3; ++axis) {
            const auto& origin = packet.origin[axis].values;
            const auto& direction = packet.direction[axis].values;
            const float apart = origin.front() - origin.back();
            at_start += std::abs(apart);
            at_end += std::abs(apart + direction.front() * hits.t.values.front() -
                               direction.back() * hits.t.values.back());
        }
        return at_end < at_start && reach(hits) < Mesh::max_coordinate;
    }

    HWY_INLINE void set_apex(int axis, const PacketHits& hits) {
        Interval apex;
        for (std::size_t i = 0; i < packet_size; i += ray_lanes) {
            const auto origin = packet.origin[axis][i];
            if (!converges) {
                apex.extend(to_lanes(rays, i), origin, origin);
                continue;
            }
            // An end is rounded, and so is all that the ray's own tests compute on the way.
            const auto end = hn::MulAdd(packet.direction[axis][i], hits.t[i], origin);
            const auto length = hn::Abs(hn::Mul(packet.direction[axes[2]][i], hits.t[i]));
            const auto error =
                hn::Mul(hn::Add(length, hn::Abs(origin)), hn::Set(d, 2 * (distance_slack - 1)));
            apex.extend(to_lanes(rays, i), hn::Sub(end, error), hn::Add(end, error));
        }
        apex_low[axis] = apex.least();
        apex_high[axis] = apex.greatest();
    }
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
