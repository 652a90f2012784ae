// One step through a node: test eight boxes, and push the children that are hit, nearest on top.
// Nothing here branches on the data.
#if defined(PLUCK_WIDE_WALK_NODE_STEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_WIDE_WALK_NODE_STEP_INL
#undef PLUCK_WIDE_WALK_NODE_STEP_INL
#else
#define PLUCK_WIDE_WALK_NODE_STEP_INL
#endif

#include "geometry/padding.hpp"
#include "wide_walk/blocks_inl.hpp"
#include "wide_walk/walker.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// All eight children where a vector holds as many, else four.
using ChildTag = hn::CappedTag<float, wide_width>;
using ChildVec = hn::Vec<ChildTag>;

/// Where a ray enters and leaves each of some boxes.
struct Spans {
    ChildVec entry, exit;

    /// Not negative for a box that is hit.
    HWY_INLINE ChildVec overlap() const {
        return hn::MulSub(exit, hn::Set(ChildTag(), distance_slack), entry);
    }
};

template <class Node>
HWY_INLINE auto* planes_at(const Node& node, std::size_t byte, std::size_t first_child) {
    using Plane = std::remove_reference_t<decltype(node.planes[0][0][0])>;
    return reinterpret_cast<Plane*>(reinterpret_cast<const std::byte*>(&node) + byte) + first_child;
}

HWY_INLINE ChildVec plane_distances(const FloatNode& node, int /*axis*/, std::size_t byte,
                                    SlabScale slab, std::size_t first_child) {
    const ChildTag d;
    return hn::MulSub(hn::Load(d, planes_at(node, byte, first_child)), hn::Set(d, slab.inverse),
                      hn::Set(d, slab.offset));
}

HWY_INLINE ChildVec plane_distances(const QuantizedNode& node, int axis, std::size_t byte,
                                    SlabScale slab, std::size_t first_child) {
    const ChildTag d;
    const auto packed =
        hn::Load(hn::Rebind<std::uint16_t, ChildTag>(), planes_at(node, byte, first_child));
    const auto steps = hn::ConvertTo(d, hn::PromoteTo(hn::RebindToSigned<ChildTag>(), packed));
    const auto inverse = hn::Set(d, slab.inverse);
    return hn::MulAdd(steps, hn::Mul(hn::Set(d, node.step[axis]), inverse),
                      hn::MulSub(hn::Set(d, node.start[axis]), inverse, hn::Set(d, slab.offset)));
}

/// `Probe` is a ray or a frustum: it has `near_plane`, `near(axis)`, `far(axis)` and a range of t.
template <class Node, class Probe>
HWY_INLINE Spans box_spans(const Node& node, const Probe& probe, std::size_t first_child = 0) {
    const ChildTag d;
    const auto near = [&](int axis) HWY_ATTR {
        const auto byte = static_cast<std::uint32_t>(probe.near_plane[axis]);
        return plane_distances(node, axis, byte, probe.near(axis), first_child);
    };
    const auto far = [&](int axis) HWY_ATTR {
        const auto byte = static_cast<std::uint32_t>(probe.near_plane[axis]);
        return plane_distances(node, axis, byte ^ sizeof(node.planes[0][0]), probe.far(axis),
                               first_child);
    };
    return {hn::Max(hn::Max(near(0), near(1)), hn::Max(near(2), hn::Set(d, probe.t_min()))),
            hn::Min(hn::Min(far(0), far(1)), hn::Min(far(2), hn::Set(d, probe.t_max())))};
}

/// Pushes `entries[i]` for each child i that is hit, and returns the new top. A search for any hit
/// has no use for order or distances.
template <Goal goal, class Node, class Probe>
HWY_INLINE Ref* push_children(const Node& node, const Probe& probe, const Ref* entries, Ref* top,
                              StackDistances distances) {
    const ChildTag d;
    const std::uint32_t order =
        goal == Goal::any_hit ? 076543210 : node.orders[probe.near_plane[3]];
#if HWY_MAX_BYTES >= 32
    const hn::RebindToUnsigned<ChildTag> du;
    const Spans spans = box_spans(node, probe);
    if constexpr (goal == Goal::any_hit) {
        const auto hit = hn::RebindMask(du, hn::Ge(spans.overlap(), hn::Zero(d)));
        hn::StoreU(hn::Compress(hn::LoadU(du, entries), hit), du, top);
        return top + hn::CountTrue(du, hit);
    }
    alignas(32) static constexpr std::array<std::uint32_t, 8> fields{0, 3, 6, 9, 12, 15, 18, 21};
    const auto far_to_near =
        hn::And(hn::Shr(hn::Set(du, order), hn::Load(du, fields.data())), hn::Set(du, 7));
    const auto overlap = hn::TableLookupLanes(spans.overlap(), hn::IndicesFromVec(d, far_to_near));
    const auto hit = hn::RebindMask(du, hn::Ge(overlap, hn::Zero(d)));
    const auto pushed = hn::Compress(far_to_near, hit);
    hn::StoreU(hn::TableLookupLanes(hn::LoadU(du, entries), hn::IndicesFromVec(du, pushed)), du,
               top);
    hn::StoreU(hn::TableLookupLanes(spans.entry, hn::IndicesFromVec(d, pushed)), d,
               distances.at(top));
    return top + hn::CountTrue(du, hit);
#else
    alignas(16) std::array<float, wide_width> entry;
    std::uint32_t hit = 0;
    for (std::size_t first = 0; first < wide_width; first += lanes_in<ChildTag>) {
        const Spans spans = box_spans(node, probe, first);
        hn::Store(spans.entry, d, &entry[first]);
        hit |= mask_bits(d, hn::Ge(spans.overlap(), hn::Zero(d))) << first;
    }
    for (int i = 0; i < wide_width; ++i) {
        const std::uint32_t child = order >> 3 * i & 7;
        *top = entries[child];
        if constexpr (goal == Goal::nearest_hit) *distances.at(top) = entry[child];
        top += hit >> child & 1;
    }
    return top;
#endif
}

/// Drops the entries that lie beyond `t_max`, and returns the new top.
HWY_INLINE Ref* drop_distant(Ref* bottom, Ref* top, float t_max, StackDistances distances) {
    Ref* kept = bottom;
    const float reach = t_max * distance_slack;
#if HWY_MAX_BYTES >= 32
    const FullTag d;
    const hn::RebindToUnsigned<FullTag> du;
    Ref* next = bottom;
    do {
        const auto distance = hn::LoadU(d, distances.at(next));
        const auto keep = hn::And(hn::Le(distance, hn::Set(d, reach)), hn::FirstN(d, top - next));
        hn::StoreU(hn::Compress(hn::LoadU(du, next), hn::RebindMask(du, keep)), du, kept);
        hn::StoreU(hn::Compress(distance, keep), d, distances.at(kept));
        kept += hn::CountTrue(d, keep);
        next += lanes_in<FullTag>;
    } while (next < top);
#else
    for (Ref* next = bottom; next != top; ++next) {
        const float distance = *distances.at(next);
        *kept = *next;
        *distances.at(kept) = distance;
        kept += distance <= reach;
    }
#endif
    return kept;
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
