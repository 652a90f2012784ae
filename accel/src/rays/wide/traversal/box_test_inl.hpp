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

/// `inverse` and `offset` have the three axes in each block.
template <class Node>
HWY_INLINE RaySlabs slabs_from(ChildVec inverse, ChildVec offset,
                               std::array<std::uint32_t, 3> near_plane, ChildVec t_min, float t_max,
                               std::int32_t octant) {
    Side x{hn::Broadcast<0>(inverse), hn::Broadcast<0>(offset), near_plane[0]};
    Side y{hn::Broadcast<1>(inverse), hn::Broadcast<1>(offset), near_plane[1]};
    Side z{hn::Broadcast<2>(inverse), hn::Broadcast<2>(offset), near_plane[2]};
    const auto opposite = [](Side side) HWY_ATTR {
        return Side{side.inverse, side.offset, side.byte ^ plane_byte<Node>(0, true)};
    };
    return {{x, y, z},
            {opposite(x), opposite(y), opposite(z)},
            t_min,
            hn::Set(ChildTag(), t_max),
            octant};
}

template <class Node>
HWY_INLINE RaySlabs slabs_of(const RayState& state) {
    const ChildTag d;
    // A step is short of load ports, so shuffles spread these over the lanes.
    const auto inverse = hn::LoadDup128(d, state.inverse.data());
    const auto offset = hn::LoadDup128(d, state.offset.data());
    const auto near = [&](int axis) { return static_cast<std::uint32_t>(state.near_plane[axis]); };
    return slabs_from<Node>(inverse, offset, {near(0), near(1), near(2)},
                            hn::Broadcast<RayState::t_min_lane>(inverse), state.t_max(),
                            state.octant());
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

HWY_INLINE ChildVec load_steps(const std::uint16_t* planes) {
    const auto packed = hn::Load(hn::Rebind<std::uint16_t, ChildTag>(), planes);
    return hn::ConvertTo(ChildTag(), hn::PromoteTo(hn::RebindToSigned<ChildTag>(), packed));
}

HWY_INLINE ChildVec distances_to(const QuantizedNode& node, int axis, const Side& side,
                                 std::size_t first_child) {
    const ChildTag d;
    const ChildVec steps = load_steps(planes_at(node, side.byte, first_child));
    return hn::MulAdd(steps, hn::Mul(hn::Set(d, node.step[axis]), side.inverse),
                      hn::MulSub(hn::Set(d, node.start[axis]), side.inverse, side.offset));
}

/// Compares the bits of distances. Sixteen floats on is more than a factor of `distance_slack`.
template <class V>
HWY_INLINE auto no_further(V entry, V exit) {
    return hn::Lt(entry, hn::Add(exit, hn::Set(hn::DFromV<V>(), 17)));
}

/// Where rays enter and leave boxes, one pair to a lane.
///
/// Distances are compared as integers, which takes a quarter of the time. That misorders only
/// negative ones: t_min outdoes those, and any one of them among the exits makes a miss.
template <class D>
struct Spans {
    using Bits = hn::RebindToSigned<D>;

    hn::Vec<Bits> entry, exit;

    Spans() = default;

    /// `near(axis)` and `far(axis)` are the distances to the boxes' planes.
    template <class Near, class Far>
    HWY_INLINE Spans(const Near& near, const Far& far, hn::Vec<D> t_min, hn::Vec<D> t_max) {
        const auto bits = [](hn::Vec<D> distance)
                              HWY_ATTR { return hn::BitCast(Bits(), distance); };
        entry = hn::Max(hn::Max(bits(near(0)), bits(near(1))), hn::Max(bits(near(2)), bits(t_min)));
        exit = hn::Min(hn::Min(bits(far(0)), bits(far(1))), hn::Min(bits(far(2)), bits(t_max)));
    }

    HWY_INLINE hn::Vec<D> distance() const { return hn::BitCast(D(), entry); }

    /// Not negative for a box that is hit.
    HWY_INLINE hn::Vec<D> overlap() const {
        return hn::MulSub(hn::BitCast(D(), exit), hn::Set(D(), distance_slack), distance());
    }

    /// The same sooner, as a mask.
    HWY_INLINE hn::Mask<D> hit() const { return hn::RebindMask(D(), no_further(entry, exit)); }
};

template <class Node>
HWY_INLINE Spans<ChildTag> box_spans(const Node& node, const RaySlabs& slabs,
                                     std::size_t first_child = 0) {
    return {
        [&](int axis) HWY_ATTR { return distances_to(node, axis, slabs.near[axis], first_child); },
        [&](int axis) HWY_ATTR { return distances_to(node, axis, slabs.far[axis], first_child); },
        slabs.t_min, slabs.t_max};
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
