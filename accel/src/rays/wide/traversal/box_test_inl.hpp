// The slab test of one ray, or one frustum, against the boxes of a node.
#if defined(PLUCK_RAYS_WIDE_BOX_TEST_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_BOX_TEST_INL
#undef PLUCK_RAYS_WIDE_BOX_TEST_INL
#else
#define PLUCK_RAYS_WIDE_BOX_TEST_INL
#endif

#include "core/geometry/padding.hpp"
#include "core/simd/blocks_inl.hpp"
#include "rays/wide/traversal/ray_state.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// All eight children where a vector holds as many, else four.
using ChildTag = hn::CappedTag<float, wide_width>;
using ChildVec = hn::Vec<ChildTag>;

/// One side of the boxes along one axis. The distance to it is `plane * inverse - offset`.
struct Side {
    ChildVec inverse, offset;
    std::uint32_t byte;  ///< Where its planes lie in a node.
};

/// A ray or a frustum, set up for the slab test.
struct RaySlabs {
    std::array<Side, 3> near, far;
    ChildVec t_min, t_max;
    std::int32_t octant;
};

template <class Node>
HWY_INLINE RaySlabs slabs_of(const RayState& state) {
    const ChildTag d;
    // A step is short of load ports, so shuffles spread these over the lanes.
    const auto inverse = hn::LoadDup128(d, state.inverse.data());
    const auto offset = hn::LoadDup128(d, state.offset.data());
    const auto near = [&](int axis, ChildVec axis_inverse, ChildVec axis_offset) HWY_ATTR {
        return Side{axis_inverse, axis_offset, static_cast<std::uint32_t>(state.near_plane[axis])};
    };
    const auto opposite = [](Side side) HWY_ATTR {
        return Side{side.inverse, side.offset, side.byte ^ plane_byte<Node>(0, true)};
    };
    Side x = near(0, hn::Broadcast<0>(inverse), hn::Broadcast<0>(offset));
    Side y = near(1, hn::Broadcast<1>(inverse), hn::Broadcast<1>(offset));
    Side z = near(2, hn::Broadcast<2>(inverse), hn::Broadcast<2>(offset));
    return {{x, y, z},
            {opposite(x), opposite(y), opposite(z)},
            hn::Broadcast<RayState::t_min_lane>(inverse),
            hn::Set(d, state.t_max()),
            state.octant()};
}

template <class Node>
HWY_INLINE auto* planes_at(const Node& node, std::size_t byte, std::size_t first_child) {
    using Plane = std::remove_reference_t<decltype(node.planes[0][0][0])>;
    return reinterpret_cast<Plane*>(reinterpret_cast<const std::byte*>(&node) + byte) + first_child;
}

HWY_INLINE ChildVec distances_to(const FloatNode& node, int /*axis*/, const Side& side,
                                 std::size_t first_child) {
    return hn::MulSub(hn::Load(ChildTag(), planes_at(node, side.byte, first_child)), side.inverse,
                      side.offset);
}

HWY_INLINE ChildVec distances_to(const QuantizedNode& node, int axis, const Side& side,
                                 std::size_t first_child) {
    const ChildTag d;
    const auto packed =
        hn::Load(hn::Rebind<std::uint16_t, ChildTag>(), planes_at(node, side.byte, first_child));
    const auto steps = hn::ConvertTo(d, hn::PromoteTo(hn::RebindToSigned<ChildTag>(), packed));
    return hn::MulAdd(steps, hn::Mul(hn::Set(d, node.step[axis]), side.inverse),
                      hn::MulSub(hn::Set(d, node.start[axis]), side.inverse, side.offset));
}

/// Where a ray or frustum enters and leaves each of some boxes.
struct Spans {
    ChildVec entry, exit;

    /// Not negative for a box that is hit.
    HWY_INLINE ChildVec overlap() const {
        return hn::MulSub(exit, hn::Set(ChildTag(), distance_slack), entry);
    }
};

template <class Node>
HWY_INLINE Spans box_spans(const Node& node, const RaySlabs& slabs, std::size_t first_child = 0) {
    // Compared as integers, which takes a quarter of the time on Intel cores. That misorders only
    // negative distances: t_min outdoes those, and any one of them among the exits makes a miss.
    const ChildTag d;
    const hn::RebindToSigned<ChildTag> di;
    const auto to = [&](const std::array<Side, 3>& sides, int axis) HWY_ATTR {
        return hn::BitCast(di, distances_to(node, axis, sides[axis], first_child));
    };
    const auto entry = hn::Max(hn::Max(to(slabs.near, 0), to(slabs.near, 1)),
                               hn::Max(to(slabs.near, 2), hn::BitCast(di, slabs.t_min)));
    const auto exit = hn::Min(hn::Min(to(slabs.far, 0), to(slabs.far, 1)),
                              hn::Min(to(slabs.far, 2), hn::BitCast(di, slabs.t_max)));
    return {hn::BitCast(d, entry), hn::BitCast(d, exit)};
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
