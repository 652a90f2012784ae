// The traversal of one ray by itself.
#if defined(PLUCK_RAYS_WIDE_SINGLE_TRAVERSAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_SINGLE_TRAVERSAL_INL
#undef PLUCK_RAYS_WIDE_SINGLE_TRAVERSAL_INL
#else
#define PLUCK_RAYS_WIDE_SINGLE_TRAVERSAL_INL
#endif

#include "rays/wide/traversal/instance_step_inl.hpp"
#include "rays/wide/traversal/leaf_step_inl.hpp"
#include "rays/wide/traversal/node_step_inl.hpp"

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
HWY_INLINE bool test_leaf(RayState& state, const VertexLeaf& leaf, bool in_instance) {
    const BlockTag d;
    RayState* const states = &state;
    const VertexLeaf* const leaves = &leaf;
    const ShearedCorners<BlockTag> corners = shear_corners(d, &states, &leaves);
    const ShearedLeaves<BlockTag> sheared = corners.leaves();
    const std::uint32_t near = in_instance ? mask_bits(d, corners.near_misses(sheared.weights)) : 0;
    const bool at_seam = HWY_UNLIKELY(near != 0) && test_seams(state, leaf, near);
    if (hn::AllFalse(d, sheared.weights.inside())) return at_seam;
    const LaneHits<BlockTag> tested = sheared.hits(hn::Set(d, state.t_max()));
    std::uint32_t found = mask_bits(d, tested.found);
    if (found == 0) return at_seam;
    StoredHits<simd_leaf_size> hits;
    hits.store(d, tested);
    for (; found != 0; found &= found - 1) {
        const int lane = std::countr_zero(found);
        state.keep_if_nearer(hits, lane, leaf.ids[lane]);
    }
    return true;
}

/// Here the time is the length of the chain from one step to the next, so this traversal does
/// branch: the processor then starts on its guess while the test is still under way.
template <Goal goal, class Layout, class Cost>
HWY_INLINE Result<goal> traverse_single(const WideBvh<Layout>& tree, const Ray& ray, Cost& cost) {
    Result<goal> result{};
    if (HWY_UNLIKELY(!is_traceable(ray))) return result;
    const BlockTag d;
    RayState state;
    RayState* const states = &state;
    state.ray = &ray;
    state.mesh = tree.meshes.data();
    state.best_instance = 0;
    init_states<Layout, true>(d, &states);
    RaySlabs slabs = slabs_of<typename Layout::Node>(state);

    std::array<Ref, 2 * max_stack_size> stack;
    constexpr StackDistances distances{max_stack_size};
    Ref* top = stack.data();
    *distances.at(top) = -std::numeric_limits<float>::infinity();
    *top++ = end_of_traversal;

    const TreeMemory memory(tree);
    for (Ref ref = tree.root; ref != end_of_traversal;) {
        if (ref & node_bit) {
            const auto& node = memory.node(ref);
            cost.add(wide_width, 0);
            const Pushed pushed =
                push_children<goal>(node, slabs, node.children.data(), top, distances);
            if (pushed.any) {
                ref = pushed.last;
                memory.prefetch(ref);
                top += pushed.count - 1;
                continue;
            }
        } else if (ref & leaf_bit) {
            VertexLeaf scratch;
            const VertexLeaf* leaf = with_corners(memory.leaf(ref), *state.mesh, scratch);
            cost.add(0, simd_leaf_size);
            if (test_leaf(state, *leaf, tree.has_instances)) {
                if (goal == Goal::any_hit) break;
                slabs.t_max = hn::Set(ChildTag(), state.t_max());
            }
        } else {
            top += instance_step(tree, ref, state, top, distances);
            slabs = slabs_of<typename Layout::Node>(state);
        }
        if constexpr (goal == Goal::nearest_hit) {
            const float reach = hn::GetLane(slabs.t_max) * distance_slack;
            while (*distances.at(top - 1) > reach) --top;
        }
        ref = *--top;
    }
    state.write_result(result);
    return result;
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
