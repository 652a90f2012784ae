// Sets up ray states, one to a block.
#if defined(PLUCK_RAYS_WIDE_RAY_SETUP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_RAY_SETUP_INL
#undef PLUCK_RAYS_WIDE_RAY_SETUP_INL
#else
#define PLUCK_RAYS_WIDE_RAY_SETUP_INL
#endif

#include "core/simd/blocks_inl.hpp"
#include "rays/common/watertight.hpp"
#include "rays/wide/traversal/ray_state.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

template <class D>
HWY_INLINE hn::Vec<D> longest_component(D d, hn::Vec<D> direction) {
    return block_max(hn::IfThenZeroElse(in_lane(d, 3), hn::Abs(direction)));
}

/// Sets what the box and triangle tests read. `origin` ends with t_min, and `t_scale` is kept.
template <class Layout, class D>
HWY_INLINE void set_ray(D d, RayState* const* states, hn::Vec<D> origin, hn::Vec<D> direction,
                        hn::Vec<D> longest, hn::Vec<D> t_scale) {
    const hn::RebindToSigned<D> di;
    const auto last_lane = in_lane(d, 3);
    const auto size = hn::Abs(direction);
    const auto one = hn::Set(d, 1);

    const auto raised = hn::Max(size, hn::Mul(longest, hn::Set(d, least_slope)));
    const auto inverse = hn::Div(one, hn::CopySignToAbs(raised, direction));
    store_blocks(hn::IfThenElse(last_lane, origin, inverse), d,
                 [&](std::size_t k) { return states[k]->inverse.data(); });
    store_blocks(hn::IfThenElse(last_lane, t_scale, hn::Mul(origin, inverse)), d,
                 [&](std::size_t k) { return states[k]->offset.data(); });

    constexpr int side = sizeof(Layout::Node::planes[0][0]);
    const auto negative = hn::BroadcastSignBit(hn::BitCast(di, direction));
    const auto near_plane =
        hn::Or(each_block(di, 0, 2 * side, 4 * side, 0), hn::And(negative, hn::Set(di, side)));
    const auto octant = block_or(hn::And(negative, each_block(di, 1, 2, 4, 0)));
    store_blocks(hn::IfThenElse(hn::RebindMask(di, last_lane), octant, near_plane), di,
                 [&](std::size_t k) { return states[k]->near_plane.data(); });

    // The axes in cyclic order, ending with the first longest.
    const auto is_longest = hn::RebindMask(di, hn::Eq(size, longest));
    const auto z =
        block_min(hn::IfThenElse(is_longest, each_block(di, 0, 1, 2, 2), hn::Set(di, 2)));
    const auto turned = hn::Add(z, each_block(di, 1, 2, 0, 0));
    const auto times = [&](int factor, hn::Vec<decltype(di)> axes) HWY_ATTR {
        // Byte by byte, an axis from 0 to 4 modulo 3, times the factor.
        return hn::TableLookupBytes(each_block(di, factor << 8 | 2 * factor << 16, factor, 0, 0),
                                    axes);
    };
    const auto in_each_of_its_bytes =
        hn::TableLookupBytes(turned, each_block(di, 0, 0x04040404, 0x08080808, 0x0C0C0C0C));
    const auto bytes = hn::Add(times(sizeof(float), in_each_of_its_bytes), hn::Set(di, 0x03020100));
    const auto along_axes = [&](hn::Vec<D> v) HWY_ATTR {
        return hn::BitCast(d, hn::TableLookupBytes(hn::BitCast(di, v), bytes));
    };
    const auto slopes = along_axes(direction);
    store_blocks(hn::IfThenElse(last_lane, origin, along_axes(origin)), d,
                 [&](std::size_t k) { return states[k]->origin.data(); });
    store_blocks(hn::Div(hn::IfThenElse(in_lane(d, 2), one, slopes), hn::Broadcast<2>(slopes)), d,
                 [&](std::size_t k) { return states[k]->shear.data(); });
    store_blocks(times(sizeof(VertexLeaf::corners[0]), turned), di,
                 [&](std::size_t k) { return states[k]->axes.data(); });
}

/// `is_traceable` for each block of origin and t_min, and of direction and t_max.
template <class D>
HWY_INLINE hn::Mask<D> traceable(D d, hn::Vec<D> origin, hn::Vec<D> direction, hn::Vec<D> longest) {
    constexpr float largest = std::numeric_limits<float>::max();
    const auto last_lane = in_lane(d, 3);
    const auto origin_limit =
        each_block(d, max_ray_origin, max_ray_origin, max_ray_origin, largest);
    const auto low = hn::IfThenElse(last_lane, origin, hn::Abs(direction));
    const auto high = hn::IfThenElse(last_lane, direction, hn::Set(d, largest));
    const auto valid = hn::And(hn::And(hn::Le(hn::Abs(origin), origin_limit), hn::Le(low, high)),
                               hn::Ge(longest, hn::Set(d, std::numeric_limits<float>::min())));
    return hn::Eq(block_or(hn::IfThenZeroElse(valid, hn::Set(d, 1))), hn::Zero(d));
}

/// Sets up each ray state for its `ray`, with no hit yet. `validated` rays are known to be
/// traceable.
template <class Layout, bool validated = false, class D>
HWY_INLINE void init_states(D d, RayState* const* states) {
    static_assert(offsetof(Ray, t_min) == 12 && offsetof(Ray, t_max) == 28);
    constexpr int ray_t_max_lane = 3;  // after the direction
    const hn::RebindToSigned<D> di;
    const auto floats = [&](std::size_t k) {
        return reinterpret_cast<const float*>(states[k]->ray);
    };
    auto origin = load_blocks(d, floats);
    auto direction = load_blocks(d, [&](std::size_t k) { return floats(k) + 4; });
    const auto last_lane = in_lane(d, 3);
    auto longest = longest_component(d, direction);

    if constexpr (!validated) {
        const auto valid = traceable(d, origin, direction, longest);
        if (HWY_UNLIKELY(!hn::AllTrue(d, valid))) {
            // A bad ray becomes a good one that ends before it starts.
            origin = hn::IfThenElseZero(valid, origin);
            direction = hn::IfThenElse(valid, direction, each_block(d, 1, 1, 1, -1));
            longest = hn::IfThenElse(valid, longest, hn::Set(d, 1));
        }
    }

    // A power of two and its reciprocal scale the direction down and the distances up, exactly.
    const auto exponent = hn::Min(hn::And(hn::BitCast(di, longest), hn::Set(di, 0x7F800000)),
                                  hn::Set(di, 0x7E800000));
    const auto up = hn::BitCast(d, exponent);
    const auto down = hn::BitCast(d, hn::Sub(hn::Set(di, 0x7F000000), exponent));
    // Where scaling underflows, a t_min above zero or a t_max below it must still leave zero out.
    const auto zero = hn::Zero(d), least = hn::Set(d, std::numeric_limits<float>::denorm_min());
    const auto t_min =
        hn::IfThenElseZero(hn::Gt(origin, zero), hn::Max(hn::Mul(origin, up), least));
    origin = hn::IfThenElse(last_lane, t_min, origin);
    set_ray<Layout>(d, states, origin, hn::Mul(direction, down), hn::Mul(longest, down), down);

    // Adding zero turns -0, which the box test would take for the least of all, positive.
    const auto end = hn::Broadcast<ray_t_max_lane>(direction);
    const auto t_max = hn::IfThenElse(
        hn::Lt(end, zero), hn::Set(d, -1),
        hn::Min(hn::MulAdd(end, up, zero), hn::Set(d, std::numeric_limits<float>::max())));
    const auto no_hit = hn::BitCast(d, each_block(di, 0, 0, 0, no_id));
    store_blocks(hn::IfThenElse(in_lane(d, RayState::t_max_lane), t_max, no_hit), d,
                 [&](std::size_t k) { return states[k]->best.data(); });
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
