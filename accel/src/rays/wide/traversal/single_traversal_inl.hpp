// The traversal of one ray by itself.
#if defined(PLUCK_RAYS_WIDE_SINGLE_TRAVERSAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_SINGLE_TRAVERSAL_INL
#undef PLUCK_RAYS_WIDE_SINGLE_TRAVERSAL_INL
#else
#define PLUCK_RAYS_WIDE_SINGLE_TRAVERSAL_INL
#endif

#include "rays/wide/traversal/instance_step_inl.hpp"
#include "rays/wide/traversal/leaf_step_inl.hpp"
#include "rays/wide/traversal/single_setup_inl.hpp"
#include "rays/wide/traversal/single_stack_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// Counts nothing, at no cost.
struct NoCost {
    void add(std::uint32_t /*boxes*/, std::uint32_t /*triangles*/) {}
};

struct CountedCost {
    RayCost total;

    void add(std::uint32_t boxes, std::uint32_t triangles) {
        total.box_tests += boxes;
        total.triangle_tests += triangles;
    }
};

/// Keeps the nearest of the near misses that prove to be hits, and returns whether any did.
HWY_NOINLINE inline bool test_seams(RayState& state, const VertexLeaf& leaf, std::uint32_t lanes) {
    bool found = false;
    StoredHits<simd_leaf_size> hits;
    for (; lanes != 0; lanes &= lanes - 1) {
        const int lane = std::countr_zero(lanes);
        if (!state.hits_at_seam(leaf, hits, lane)) continue;
        state.keep_if_nearer(hits, lane, leaf.ids[lane]);
        found = true;
    }
    return found;
}

/// Keeps the nearest of the ray's hits in a leaf, and returns whether there were any.
template <Goal goal>
HWY_INLINE bool test_leaf(RayState& state, const VertexLeaf& leaf, bool in_instance) {
    const BlockTag d;
    RayState* const states = &state;
    const VertexLeaf* const leaves = &leaf;
    ShearedCorners<BlockTag> corners = shear_corners(d, &states, &leaves);
    ShearedLeaves<BlockTag> sheared = corners.leaves();
    const std::uint32_t near =
        in_instance ? mask_bits(d, corners.near_misses(sheared.weights, corners.origin_size())) : 0;
    const bool at_seam = HWY_UNLIKELY(near != 0) && test_seams(state, leaf, near);
    // Finishing the test costs less than a branch on whether the ray is inside any triangle.
    LaneHits<BlockTag> tested = sheared.hits(hn::Set(d, state.t_max()));
    std::uint32_t found = in_register(mask_bits(d, tested.found));
    if (found == 0) return at_seam;
    if constexpr (goal == Goal::any_hit) {
        state.set_best_id(static_cast<std::int32_t>(leaf.ids[std::countr_zero(found)]));
        return true;
    }
    StoredHits<simd_leaf_size> hits;
    hits.store(d, tested);
    for (; found != 0; found &= found - 1) {
        const int lane = std::countr_zero(found);
        state.keep_if_nearer(hits, lane, leaf.ids[lane]);
    }
    return true;
}

template <Goal goal, class Layout, class Cost>
HWY_INLINE Result<goal> traverse_single(const WideBvh<Layout>& tree, const Ray& ray, Cost& cost) {
    using Node = typename Layout::Node;
    Result<goal> result{};
    RayState state;
    state.ray = &ray;
    state.placement = &sole_placement;
    state.best_instance = 0;
    RaySlabs slabs;
    if (const RayBlocks blocks(ray); HWY_LIKELY(!tree.has_instances && blocks.is_ordinary())) {
        slabs = blocks.slabs<Node>();
        blocks.init_for_leaves(state);
    } else if (init_state<Layout>(state)) {
        slabs = slabs_of<Node>(state);
    } else {
        return result;
    }

    const TreeMemory memory(tree);
    StackMemory entries;
    SingleStack<goal, Layout> stack(entries, memory);
    for (Ref ref = tree.root;; ref = stack.pop(slabs)) {
        while (ref & node_bit) {
            cost.add(wide_width, 0);
            ref = stack.step_through(memory.node(ref), slabs);
        }
        if (HWY_LIKELY(ref & leaf_bit)) {
            VertexLeaf scratch;
            cost.add(0, simd_leaf_size);
            if (!test_leaf<goal>(state, leaf_at(tree, memory, ref, *state.placement, scratch),
                                 tree.has_instances))
                continue;
            if (goal == Goal::any_hit) break;
            slabs.t_max = hn::Set(ChildTag(), state.t_max());
        } else if (HWY_LIKELY(ref == end_of_traversal)) {
            break;
        } else {
            stack.top += instance_step(memory, ref, state, stack.top, stack.distances);
            slabs = slabs_of<Node>(state);
        }
    }
    state.write_result(result);
    return result;
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
