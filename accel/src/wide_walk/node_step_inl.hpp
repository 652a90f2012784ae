// One step through a node: test eight boxes, and push the children that are hit, nearest on top.
// Nothing here branches on the data.
#if defined(PLUCK_WIDE_WALK_NODE_STEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_WIDE_WALK_NODE_STEP_INL
#undef PLUCK_WIDE_WALK_NODE_STEP_INL
#else
#define PLUCK_WIDE_WALK_NODE_STEP_INL
#endif

#include "wide_walk/box_test_inl.hpp"
#include "wide_walk/compress_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

struct Pushed {
    std::size_t count;
    std::uint32_t order;  ///< The children in the order they were tried, three bits each.
    std::uint32_t hits;   ///< A bit for each of those.

    /// The child now on top, known sooner than the stack can tell. `count` must not be zero.
    std::uint32_t last_child() const { return order >> 3 * (std::bit_width(hits) - 1) & 7; }
};

/// Pushes `entries[i]` for each child i that is hit. A search for any hit has no use for order or
/// distances.
template <Goal goal, class Node>
HWY_INLINE Pushed push_children(const Node& node, const Probe& probe, const Ref* entries, Ref* top,
                                StackDistances distances) {
    const ChildTag d;
    const std::uint32_t order = goal == Goal::any_hit ? stored_order : node.orders[probe.octant];
#if HWY_MAX_BYTES >= 32
    const hn::RebindToUnsigned<ChildTag> du;
    Spans spans = box_spans(node, probe);
    if constexpr (goal == Goal::any_hit) {
        const auto hit = hn::RebindMask(du, hn::Ge(spans.overlap(), hn::Zero(d)));
        hn::StoreU(compress(du, hn::LoadU(du, entries), hit), du, top);
        return {hn::CountTrue(du, hit), order, mask_bits(du, hit)};
    }
    alignas(32) static constexpr std::array<std::uint32_t, 8> fields{0, 3, 6, 9, 12, 15, 18, 21};
    const auto far_to_near =
        hn::And(hn::Shr(hn::Set(du, order), hn::Load(du, fields.data())), hn::Set(du, 7));
    const auto overlap = hn::TableLookupLanes(spans.overlap(), hn::IndicesFromVec(d, far_to_near));
    const auto hit = hn::RebindMask(du, hn::Ge(overlap, hn::Zero(d)));
    const auto pushed = compress(du, far_to_near, hit);
    hn::StoreU(hn::TableLookupLanes(hn::LoadU(du, entries), hn::IndicesFromVec(du, pushed)), du,
               top);
    hn::StoreU(hn::TableLookupLanes(spans.entry, hn::IndicesFromVec(d, pushed)), d,
               distances.at(top));
    return {hn::CountTrue(du, hit), order, mask_bits(du, hit)};
#else
    alignas(16) std::array<float, wide_width> entry;
    std::uint32_t hit = 0;
    for (std::size_t first = 0; first < wide_width; first += lanes_in<ChildTag>) {
        Spans spans = box_spans(node, probe, first);
        hn::Store(spans.entry, d, &entry[first]);
        hit |= mask_bits(d, hn::Ge(spans.overlap(), hn::Zero(d))) << first;
    }
    Pushed pushed{0, order, 0};
    for (int i = 0; i < wide_width; ++i) {
        const std::uint32_t child = order >> 3 * i & 7, is_hit = hit >> child & 1;
        top[pushed.count] = entries[child];
        if constexpr (goal == Goal::nearest_hit) *distances.at(top + pushed.count) = entry[child];
        pushed.count += is_hit;
        pushed.hits |= is_hit << i;
    }
    return pushed;
#endif
}

/// Drops the entries of a stack that lie beyond `t_max`, and returns its new height.
HWY_INLINE std::size_t drop_distant(Ref* stack, std::size_t height, float t_max,
                                    StackDistances distances) {
    const float reach = t_max * distance_slack;
    std::size_t kept = 0;
#if HWY_MAX_BYTES >= 32
    const FullTag d;
    const hn::RebindToUnsigned<FullTag> du;
    std::size_t i = 0;
    do {
        const auto distance = hn::LoadU(d, distances.at(stack + i));
        const auto keep = hn::And(hn::Le(distance, hn::Set(d, reach)), hn::FirstN(d, height - i));
        hn::StoreU(compress(du, hn::LoadU(du, stack + i), hn::RebindMask(du, keep)), du,
                   stack + kept);
        hn::StoreU(compress(d, distance, keep), d, distances.at(stack + kept));
        kept += hn::CountTrue(d, keep);
        i += lanes_in<FullTag>;
    } while (i < height);
#else
    for (std::size_t i = 0; i < height; ++i) {
        const float distance = *distances.at(stack + i);
        stack[kept] = stack[i];
        *distances.at(stack + kept) = distance;
        kept += distance <= reach;
    }
#endif
    return kept;
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
