// Takes one ray by itself from leaf to leaf.
//
// Its time is the length of the chain from one step to the next, so these steps do branch: the
// processor then starts on its guess while the test is still under way.
#if defined(PLUCK_RAYS_WIDE_SINGLE_STACK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_SINGLE_STACK_INL
#undef PLUCK_RAYS_WIDE_SINGLE_STACK_INL
#else
#define PLUCK_RAYS_WIDE_SINGLE_STACK_INL
#endif

#include <bit>

#include "rays/wide/traversal/node_step_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// The bits of a mask, in a general register before any branch on them. Left alone, the compiler
/// branches on the mask and moves it afterwards, which then adds to every misprediction.
HWY_INLINE std::uint32_t in_register(std::uint32_t bits) {
    asm("" : "+r"(bits));
    return bits;
}

/// The entries of a `SingleStack`. They are apart from it so that its top can stay in a register.
using StackMemory = std::array<Ref, 2 * max_stack_size>;

template <Goal goal, class Layout>
class SingleStack {
public:
    static constexpr StackDistances distances{max_stack_size};

    HWY_INLINE SingleStack(StackMemory& entries, TreeMemory<Layout> memory)
        : top(entries.data()), memory_(memory) {
        push(end_of_traversal, -std::numeric_limits<float>::infinity());
    }

    /// The next entry that the ray still reaches.
    HWY_INLINE Ref pop(const RaySlabs& slabs) {
        if constexpr (goal == Goal::nearest_hit) {
            const float reach = hn::GetLane(slabs.t_max) * distance_slack;
            while (*distances.at(top - 1) > reach) --top;
        }
        return *--top;
    }

    /// Returns what comes after a node: a child that is hit, with the others pushed, or a pop.
    HWY_INLINE Ref step_through(const typename Layout::Node& node, const RaySlabs& slabs) {
        ChildHits hits = test_children(node, slabs);
        std::uint32_t left = in_register(hits.bits());
        if (left == 0) return pop(slabs);
        const int first = std::countr_zero(left);
        Ref next = fetch(node.children[first]);
        left &= left - 1;
        if constexpr (goal == Goal::any_hit) {
            for (; left != 0; left &= left - 1) {
                *top++ = std::exchange(next, fetch(node.children[std::countr_zero(left)]));
            }
            return next;
        }
        if (left == 0) return next;
        if ((left & (left - 1)) == 0) {
            const int second = std::countr_zero(left);
            const Ref other = fetch(node.children[second]);
            std::array distance = hits.distances();
            if (distance[first] < distance[second]) {
                push(other, distance[second]);
                return next;
            }
            push(next, distance[first]);
            return other;
        }
        return push_in_order(node, hits, slabs);
    }

    Ref* top;  ///< One past the last entry.

private:
    /// For more children than are worth sorting by their distances.
    HWY_INLINE Ref push_in_order(const typename Layout::Node& node, const ChildHits& hits,
                                 const RaySlabs& slabs) {
        const std::uint32_t order = node.orders[slabs.octant];
        const std::size_t count =
            push_children<goal>(hits, order, node.children.data(), top, distances);
        if (HWY_UNLIKELY(count == 0)) return pop(slabs);  // its slack is a little narrower
        top += count - 1;
        const Ref next = fetch(last_pushed(hits, order, node.children.data(), top));
        fetch(top[-1]);
        return next;
    }

    HWY_INLINE void push(Ref ref, float distance) {
        *distances.at(top) = distance;
        *top++ = ref;
    }

    HWY_INLINE Ref fetch(Ref ref) const {
        memory_.prefetch(ref);
        return ref;
    }

    TreeMemory<Layout> memory_;
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
