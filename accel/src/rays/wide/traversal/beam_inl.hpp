// The rays of one kind in a packet, ready to be tested against boxes and triangles.
#if defined(PLUCK_RAYS_WIDE_BEAM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_BEAM_INL
#undef PLUCK_RAYS_WIDE_BEAM_INL
#else
#define PLUCK_RAYS_WIDE_BEAM_INL
#endif

#include "rays/wide/traversal/frustum_inl.hpp"
#include "rays/wide/traversal/node_step_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// One child's plane at the side that starts at `byte`.
HWY_INLINE float plane_of(const FloatNode& node, int /*axis*/, std::size_t byte,
                          std::size_t child) {
    return *planes_at(node, byte, child);
}

HWY_INLINE float plane_of(const QuantizedNode& node, int axis, std::size_t byte,
                          std::size_t child) {
    return node.start[axis] + static_cast<float>(*planes_at(node, byte, child)) * node.step[axis];
}

template <Goal goal, class Node>
class Beam {
public:
    HWY_INLINE Beam(Packet& packet, std::int32_t kind)
        : packet_(packet), kind_(kind), axes_{(kind / 8 + 1) % 3, (kind / 8 + 2) % 3, kind / 8} {
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            shear_[0].set(i, hn::Div(packet.direction[axes_[0]][i], along(i)));
            shear_[1].set(i, hn::Div(packet.direction[axes_[1]][i], along(i)));
            shear_[2].set(i, hn::Div(hn::Set(d, 1), along(i)));
            t_.set(i, hn::IfThenElse(in_beam(i), packet.t[i], hn::Set(d, ended)));
        }
        frustum_.octant = kind % 8;
        frustum_.t_min = hn::Zero(ChildTag());
        frustum_.t_max = hn::Set(ChildTag(), reach());
        const bool from_ends = goal == Goal::any_hit && converges();
        for (int axis = 0; axis < 3; ++axis) set_slabs(axis, from_ends);
    }

    const RaySlabs& frustum() const { return frustum_; }

    /// Bit k is set if a ray of vector k meets the child's box.
    HWY_INLINE std::uint32_t vectors_in_box(const Node& node, std::size_t child) const {
        const auto planes = [&](std::size_t flip) HWY_ATTR {
            const auto plane = [&](int axis) HWY_ATTR {
                return hn::Set(d, plane_of(node, axis, near_plane_[axis] ^ flip, child));
            };
            return Lanes3<FullTag>{plane(0), plane(1), plane(2)};
        };
        const Lanes3<FullTag> near = planes(0), far = planes(sizeof(node.planes[0][0]));
        std::uint32_t vectors = 0;
        HWY_UNROLL(4)
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            const auto to = [&](PacketVec plane, int axis) HWY_ATTR {
                return hn::MulSub(plane, inverse_[axis][i], offset_[axis][i]);
            };
            const auto entry =
                hn::Max(hn::Max(to(near.x, 0), to(near.y, 1)), hn::Max(to(near.z, 2), hn::Zero(d)));
            const auto exit =
                hn::Min(hn::Min(to(far.x, 0), to(far.y, 1)), hn::Min(to(far.z, 2), t_[i]));
            const auto hit = hn::Le(entry, hn::Mul(exit, hn::Set(d, distance_slack)));
            vectors |= static_cast<std::uint32_t>(!hn::AllFalse(d, hit)) << i / packet_lanes;
        }
        return vectors;
    }

    /// Records the hits of the listed vectors. Returns false if no ray has further to go.
    HWY_INLINE bool test_leaf(const VertexLeaf& leaf, std::uint32_t vectors) {
        for (; vectors != 0; vectors &= vectors - 1) {
            test_vector(leaf, std::countr_zero(vectors) * packet_lanes);
        }
        const float left = reach();
        if (goal == Goal::nearest_hit) frustum_.t_max = hn::Set(ChildTag(), left);
        return left >= 0;
    }

    /// Leaves the distances in the packet, where the rest of each hit already is.
    HWY_INLINE void finish() {
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            packet_.t.set(i, hn::IfThenElse(in_beam(i), t_[i], packet_.t[i]));
        }
    }

private:
    static constexpr FullTag d{};
    static constexpr hn::RebindToSigned<FullTag> di{};
    // The t_max of a ray that is of another kind, or is known to be blocked.
    static constexpr float ended = -1;

    HWY_INLINE PacketVec along(std::size_t i) const { return packet_.direction[axes_[2]][i]; }

    HWY_INLINE hn::Mask<FullTag> in_beam(std::size_t i) const {
        return hn::RebindMask(d, hn::Eq(packet_.kind[i], hn::Set(di, kind_)));
    }

    /// Whether the rays end closer together than they start, as those to a point light do. A
    /// frustum from their ends is then the narrower.
    HWY_INLINE bool converges() const {
        float at_start = 0, at_end = 0;
        for (int axis = 0; axis < 3; ++axis) {
            const auto& origin = packet_.origin[axis].values;
            const auto& direction = packet_.direction[axis].values;
            const float apart = origin.front() - origin.back();
            at_start += std::abs(apart);
            at_end += std::abs(apart + direction.front() * packet_.t.values.front() -
                               direction.back() * packet_.t.values.back());
        }
        return at_end < at_start && hn::GetLane(frustum_.t_max) < max_ray_origin;
    }

    HWY_INLINE void set_slabs(int axis, bool from_ends) {
        const bool negative = kind_ >> axis & 1;
        Interval start, run;
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            const auto origin = packet_.origin[axis][i], direction = packet_.direction[axis][i];
            const auto depth = hn::Abs(along(i));
            const auto size = hn::Max(hn::Abs(direction), hn::Mul(depth, hn::Set(d, least_slope)));
            const auto inverse =
                hn::IfThenElseZero(in_beam(i), hn::Div(hn::Set(d, negative ? -1 : 1), size));
            inverse_[axis].set(i, inverse);
            offset_[axis].set(i, hn::Mul(origin, inverse));
            const auto depth_per_unit = hn::Mul(hn::Abs(inverse), depth);
            run.extend(in_beam(i), depth_per_unit, depth_per_unit);
            if (from_ends) {
                // An end is rounded, and so is all that the ray's own tests compute on the way.
                const auto end = hn::MulAdd(direction, t_[i], origin);
                const auto error = hn::Mul(hn::MulAdd(size, t_[i], hn::Abs(origin)),
                                           hn::Set(d, 2 * (distance_slack - 1)));
                start.extend(in_beam(i), hn::Sub(end, error), hn::Add(end, error));
            } else {
                start.extend(in_beam(i), origin, origin);
            }
        }
        near_plane_[axis] = plane_byte<Node>(axis, negative);
        set_frustum_axis<Node>(frustum_, axis, negative != from_ends, start, run);
    }

    /// How far the rays can still go along their longest axis; negative if all have ended.
    HWY_INLINE float reach() const {
        auto most = hn::Set(d, ended);
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            most = hn::Max(most, hn::MulAdd(t_[i], hn::Abs(along(i)), hn::Zero(d)));
        }
        return std::min(hn::GetLane(hn::MaxOfLanes(d, most)), std::numeric_limits<float>::max());
    }

    HWY_INLINE std::array<Lanes3<FullTag>, 3> sheared_corners(const VertexLeaf& leaf, std::size_t k,
                                                              std::size_t i) const {
        const Lanes3<FullTag> shear{shear_[0][i], shear_[1][i], shear_[2][i]};
        const auto corner = [&](int index) HWY_ATTR {
            const auto from_origin = [&](int axis) HWY_ATTR {
                return hn::Sub(hn::Set(d, leaf.corners[axis][index][k]), packet_.origin[axis][i]);
            };
            return sheared<FullTag>(
                {from_origin(axes_[0]), from_origin(axes_[1]), from_origin(axes_[2])}, shear);
        };
        return {corner(0), corner(1), corner(2)};
    }

    HWY_INLINE void test_vector(const VertexLeaf& leaf, std::size_t i) {
        auto t = t_[i], u = packet_.u[i], v = packet_.v[i];
        auto best_id = packet_.id[i];
        for (std::size_t k = 0; k < simd_leaf_size; ++k) {
            const auto [a, b, c] = sheared_corners(leaf, k, i);
            // Finishing the test costs less than a branch on whether any ray is inside.
            const LaneHits<FullTag> hits = CornerWeights<FullTag>(a, b, c).hits(
                a.z, b.z, c.z, shear_[2][i], packet_.t_min[i], t);
            const auto id = hn::Set(di, static_cast<std::int32_t>(leaf.ids[k]));
            auto taken = hits.found;
            if constexpr (goal == Goal::nearest_hit) {
                taken = hn::And(taken,
                                hn::Or(hn::Lt(hits.t, t), hn::RebindMask(d, hn::Lt(id, best_id))));
                u = hn::IfThenElse(taken, hits.u, u);
                v = hn::IfThenElse(taken, hits.v, v);
            }
            t = hn::IfThenElse(taken, goal == Goal::nearest_hit ? hits.t : hn::Set(d, ended), t);
            best_id = hn::IfThenElse(hn::RebindMask(di, taken), id, best_id);
        }
        t_.set(i, t);
        packet_.u.set(i, u);
        packet_.v.set(i, v);
        packet_.id.set(i, best_id);
    }

    std::array<PacketRow<float>, 3> inverse_, offset_, shear_;
    PacketRow<float> t_;
    RaySlabs frustum_;
    Packet& packet_;
    std::int32_t kind_;
    std::array<std::uint32_t, 3> near_plane_;
    std::array<int, 3> axes_;  // the longest last
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
