// One step through a node: test eight boxes, and push the children that are hit, nearest on top.
// Nothing here branches on the data.
#if defined(PLUCK_RAYS_WIDE_NODE_STEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_NODE_STEP_INL
#undef PLUCK_RAYS_WIDE_NODE_STEP_INL
#else
#define PLUCK_RAYS_WIDE_NODE_STEP_INL
#endif

#include "core/simd/compress_inl.hpp"
#include "rays/wide/traversal/box_test_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

struct Pushed {
    std::size_t count;
    // For a traversal that waits on them, these are known sooner than the count and the stack can
    // tell.
    bool any;
    Ref last;
};

/// Pushes `entries[i]` for each child i that is hit. A search for any hit has no use for order or
/// distances.
template <Goal goal, class Node>
HWY_INLINE Pushed push_children(const Node& node, const RaySlabs& slabs, const Ref* entries,
                                Ref* top, StackDistances distances) {
    const ChildTag d;
    const std::uint32_t order = goal == Goal::any_hit ? stored_order : node.orders[slabs.octant];
#if HWY_MAX_BYTES >= 32
    const hn::RebindToUnsigned<ChildTag> du;
    const Spans spans = box_spans(node, slabs);
    const auto is_hit = [&](ChildVec overlap)
                            HWY_ATTR { return hn::RebindMask(du, hn::Ge(overlap, hn::Zero(d))); };
    const auto overlap = spans.overlap();
    const auto refs = hn::LoadU(du, entries);
    const auto hit = is_hit(overlap);
    const std::uint32_t hit_bits = mask_bits(du, hit);
    if constexpr (goal == Goal::any_hit) {
        hn::StoreU(compress(du, refs, hit), du, top);
        return {hn::CountTrue(du, hit), hit_bits != 0, entries[std::bit_width(hit_bits >> 1)]};
    }
    const auto pick = [](auto from, auto children) HWY_ATTR {
        return hn::TableLookupLanes(from,
                                    hn::IndicesFromVec(hn::DFromV<decltype(from)>(), children));
    };
    alignas(32) static constexpr std::array<std::uint32_t, 8> fields{0, 3, 6, 9, 12, 15, 18, 21};
    const auto far_to_near =
        hn::And(hn::Shr(hn::Set(du, order), hn::Load(du, fields.data())), hn::Set(du, 7));
    const auto hit_in_order = is_hit(pick(overlap, far_to_near));
    const auto pushed = compress(du, far_to_near, hit_in_order);
    hn::StoreU(pick(refs, pushed), du, top);
    hn::StoreU(pick(spans.entry, pushed), d, distances.at(top));

    const auto near_to_far = hn::Reverse(du, far_to_near);
    const auto nearest_first =
        compress(du, pick(refs, near_to_far), is_hit(pick(overlap, near_to_far)));
    return {hn::CountTrue(du, hit_in_order), hit_bits != 0, hn::GetLane(nearest_first)};
#else
    alignas(16) std::array<float, wide_width> entry;
    std::uint32_t hit = 0;
    for (std::size_t first = 0; first < wide_width; first += lanes_in<ChildTag>) {
        const Spans spans = box_spans(node, slabs, first);
        hn::Store(spans.entry, d, &entry[first]);
        hit |= mask_bits(d, hn::Ge(spans.overlap(), hn::Zero(d))) << first;
    }
    std::size_t count = 0;
    for (int i = 0; i < wide_width; ++i) {
        const std::uint32_t child = order >> 3 * i & 7;
        top[count] = entries[child];
        if constexpr (goal == Goal::nearest_hit) *distances.at(top + count) = entry[child];
        count += hit >> child & 1;
    }
    return {count, hit != 0, top[std::max<std::size_t>(count, 1) - 1]};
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
