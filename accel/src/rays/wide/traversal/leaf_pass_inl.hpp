// Tests many rays against their leaves at once.
#if defined(PLUCK_RAYS_WIDE_LEAF_PASS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_LEAF_PASS_INL
#undef PLUCK_RAYS_WIDE_LEAF_PASS_INL
#else
#define PLUCK_RAYS_WIDE_LEAF_PASS_INL
#endif

#include <algorithm>
#include <span>
#include <type_traits>

#include "rays/wide/traversal/leaf_step_inl.hpp"
#include "rays/wide/traversal/step_queue_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// Rays to a vector in the leaf test and the set-up.
inline constexpr std::size_t group = blocks_in<FullTag>;

template <class T, std::size_t capacity = rays_in_flight>
using Grouped = std::array<T, capacity + group>;

/// Repeats the last item to make whole groups.
template <class T, std::size_t size>
HWY_INLINE void fill_last_group(std::array<T, size>& items, std::size_t count) {
    if (count > 0) std::fill_n(items.data() + count, group - 1, items[count - 1]);
}

/// Room for the corners of a pass's leaves, in a layout whose leaves do not hold them.
template <class Layout, std::size_t capacity = rays_in_flight>
using LeafScratch =
    std::array<VertexLeaf, std::is_same_v<typename Layout::Leaf, VertexLeaf> ? 1 : capacity>;

/// Lane 4i + k stands for ray i and triangle k of its leaf.
template <class State, std::size_t capacity = rays_in_flight>
struct LeafPass {
    static constexpr std::size_t most_lanes = simd_leaf_size * capacity;

    Grouped<State*, capacity> states;
    Grouped<const VertexLeaf*, capacity> leaves;
    StoredHits<most_lanes> hits;

    /// Tests the first `count` rays, and lists the lanes that hit. The loop is a pipeline of the
    /// test's two halves: one long chain would leave the processor no room to start on the next.
    HWY_INLINE std::span<const std::uint32_t> test(std::size_t count, bool in_instances) {
        if (count == 0) return {};
        fill_last_group(states, count);
        fill_last_group(leaves, count);
        std::size_t near = 0, found = 0, i = 0;
        ShearedLeaves<FullTag> sheared = start_group(0, in_instances, near);
        for (; i + group < count; i += group) {
            ShearedLeaves<FullTag> next = start_group(i + group, in_instances, near);
            found += list_lanes(finish_group(i, sheared), simd_leaf_size * i, &found_[found]);
            sheared = next;
        }
        const auto real = hn::FirstN(FullTag(), simd_leaf_size * (count - i));
        found +=
            list_lanes(hn::And(finish_group(i, sheared), real), simd_leaf_size * i, &found_[found]);

        if constexpr (std::is_same_v<State, RayState>) {  // no other enters instances
            for (const std::uint32_t lane : std::span(near_misses_).first(near)) {
                const std::size_t ray = lane / simd_leaf_size;
                if (ray < count && states[ray]->hits_at_seam(*leaves[ray], hits, lane))
                    found_[found++] = lane;
            }
        }
        return {found_.data(), found};
    }

    std::uint32_t id(std::uint32_t lane) const {
        return leaves[lane / simd_leaf_size]->ids[lane % simd_leaf_size];
    }

private:
    /// Takes the group from ray i on as far as the edge functions. Adds to the `near` misses.
    HWY_INLINE ShearedLeaves<FullTag> start_group(std::size_t i, bool in_instances,
                                                  std::size_t& near) {
        ShearedCorners<FullTag> corners = shear_corners(FullTag(), &states[i], &leaves[i]);
        ShearedLeaves<FullTag> sheared = corners.leaves();
        if (in_instances) {
            near += list_lanes(corners.near_misses(sheared.weights, corners.origin_size()),
                               simd_leaf_size * i, &near_misses_[near]);
        }
        return sheared;
    }

    /// Stores the group's results, and returns the lanes that hit.
    HWY_INLINE hn::Mask<FullTag> finish_group(std::size_t i,
                                              const ShearedLeaves<FullTag>& sheared) {
        const FullTag d;
        const auto best =
            load_blocks(d, [&](std::size_t k) { return states[i + k]->t_max_block(); });
        LaneHits<FullTag> tested = sheared.hits(hn::Broadcast<State::t_max_lane>(best));
        hits.store(d, tested, simd_leaf_size * i);
        return tested.found;
    }

    /// Writes `first` plus the number of each chosen lane to `list`, and returns how many.
    static HWY_INLINE std::size_t list_lanes(hn::Mask<FullTag> chosen, std::uint32_t first,
                                             std::uint32_t* list) {
#if HWY_MAX_BYTES >= 32
        const hn::RebindToUnsigned<FullTag> du;
        const auto lanes = hn::Add(hn::Iota(du, 0), hn::Set(du, first));
        return append(du, lanes, hn::RebindMask(du, chosen), list);
#else
        const std::uint32_t bits = mask_bits(FullTag(), chosen);
        std::size_t count = 0;
        for (std::uint32_t lane = 0; lane < lanes_in<FullTag>; ++lane) {
            list[count] = first + lane;
            count += bits >> lane & 1;
        }
        return count;
#endif
    }

    std::array<std::uint32_t, most_lanes> found_, near_misses_;
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
