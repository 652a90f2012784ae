// One step through a node: test eight boxes, and push the children that are hit, nearest on top.
// Nothing here branches on the data.
#if defined(PLUCK_RAYS_WIDE_NODE_STEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_NODE_STEP_INL
#undef PLUCK_RAYS_WIDE_NODE_STEP_INL
#else
#define PLUCK_RAYS_WIDE_NODE_STEP_INL
#endif

#include <bit>

#include "core/simd/compress_inl.hpp"
#include "rays/wide/traversal/box_test_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

#if HWY_MAX_BYTES >= 32

/// What the box test says of a node's children.
struct ChildHits {
    ChildVec entry, overlap;
    hn::Mask<ChildTag> hit;

    HWY_INLINE std::uint32_t bits() const { return mask_bits(ChildTag(), hit); }

    HWY_INLINE std::array<float, wide_width> distances() const {
        std::array<float, wide_width> stored;
        hn::StoreU(entry, ChildTag(), stored.data());
        return stored;
    }
};

template <class Node>
HWY_INLINE ChildHits test_children(const Node& node, const RaySlabs& slabs) {
    auto spans = box_spans(node, slabs);
    return {spans.distance(), spans.overlap(), spans.hit()};
}

/// The children in the order of a node's `orders`: from far to near.
class ChildOrder {
public:
    using Tag = hn::RebindToUnsigned<ChildTag>;

    HWY_INLINE explicit ChildOrder(std::uint32_t order) {
        alignas(32) static constexpr std::array<std::uint32_t, 8> fields{0,  3,  6,  9,
                                                                         12, 15, 18, 21};
        children_ =
            hn::And(hn::Shr(hn::Set(du, order), hn::Load(du, fields.data())), hn::Set(du, 7));
    }

    HWY_INLINE hn::Mask<Tag> hit(const ChildHits& hits) const {
        return hn::RebindMask(du, hn::Ge(pick(hits.overlap), hn::Zero(ChildTag())));
    }

    /// Moves the `kept` ones to the front.
    HWY_INLINE void keep(hn::Mask<Tag> kept) { children_ = compress(du, children_, kept); }

    /// Puts one value for each child in this order.
    template <class V>
    HWY_INLINE V pick(V values) const {
        return hn::TableLookupLanes(values, hn::IndicesFromVec(hn::DFromV<V>(), children_));
    }

private:
    static constexpr Tag du{};

    hn::Vec<Tag> children_;
};

/// Pushes `entries[i]` for each child i that is hit, and returns how many. A search for any hit has
/// no use for order or distances.
template <Goal goal>
HWY_INLINE std::size_t push_children(const ChildHits& hits, std::uint32_t order, const Ref* entries,
                                     Ref* top, StackDistances distances) {
    const ChildOrder::Tag du;
    const auto refs = hn::LoadU(du, entries);
    if constexpr (goal == Goal::any_hit) {
        hn::StoreU(compress(du, refs, hn::RebindMask(du, hits.hit)), du, top);
        return hn::CountTrue(ChildTag(), hits.hit);
    }
    ChildOrder children(order);
    const auto hit = children.hit(hits);
    children.keep(hit);
    hn::StoreU(children.pick(refs), du, top);
    hn::StoreU(children.pick(hits.entry), ChildTag(), distances.at(top));
    return hn::CountTrue(du, hit);
}

/// The last of the entries pushed for a nearest hit, sooner than the stack at `last` can tell.
HWY_INLINE Ref last_pushed(const ChildHits& hits, std::uint32_t order, const Ref* entries,
                           const Ref* /*last*/) {
    const ChildOrder::Tag du;
    const ChildOrder children(order);
    std::array<Ref, wide_width> in_order;
    hn::StoreU(children.pick(hn::LoadU(du, entries)), du, in_order.data());
    return in_order[std::bit_width(mask_bits(du, children.hit(hits)) | 1) - 1];
}

#else

struct ChildHits {
    alignas(16) std::array<float, wide_width> entry;
    std::uint32_t hit;

    std::uint32_t bits() const { return hit; }
    std::array<float, wide_width> distances() const { return entry; }
};

template <class Node>
HWY_INLINE ChildHits test_children(const Node& node, const RaySlabs& slabs) {
    const ChildTag d;
    ChildHits hits{};
    for (std::size_t first = 0; first < wide_width; first += lanes_in<ChildTag>) {
        auto spans = box_spans(node, slabs, first);
        hn::Store(spans.distance(), d, &hits.entry[first]);
        hits.hit |= mask_bits(d, spans.hit()) << first;
    }
    return hits;
}

template <Goal goal>
HWY_INLINE std::size_t push_children(const ChildHits& hits, std::uint32_t order, const Ref* entries,
                                     Ref* top, StackDistances distances) {
    std::size_t count = 0;
    for (int i = 0; i < wide_width; ++i) {
        const std::uint32_t child = goal == Goal::any_hit ? i : order >> 3 * i & 7;
        top[count] = entries[child];
        if constexpr (goal == Goal::nearest_hit) *distances.at(top + count) = hits.entry[child];
        count += hits.hit >> child & 1;
    }
    return count;
}

HWY_INLINE Ref last_pushed(const ChildHits&, std::uint32_t, const Ref*, const Ref* last) {
    return *last;
}

#endif

/// Drops the entries of a stack that lie beyond `t_max`, and returns its new height.
HWY_INLINE std::size_t drop_distant(Ref* stack, std::size_t height, float t_max,
                                    StackDistances distances) {
    const float reach = t_max * distance_slack;
    std::size_t kept = 0;
#if HWY_MAX_BYTES >= 32
    const ChildTag d;
    const hn::RebindToUnsigned<ChildTag> du;
    std::size_t i = 0;
    do {
        const auto distance = hn::LoadU(d, distances.at(stack + i));
        const auto keep = hn::And(hn::Le(distance, hn::Set(d, reach)), hn::FirstN(d, height - i));
        hn::StoreU(compress(du, hn::LoadU(du, stack + i), hn::RebindMask(du, keep)), du,
                   stack + kept);
        hn::StoreU(compress(d, distance, keep), d, distances.at(stack + kept));
        kept += hn::CountTrue(d, keep);
        i += lanes_in<ChildTag>;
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
