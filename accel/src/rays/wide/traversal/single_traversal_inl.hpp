// The walk of one ray by itself.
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

/// Offers the walker its hits in a leaf, and returns whether there were any.
HWY_INLINE bool test_leaf(Walker& walker, const VertexLeaf& leaf) {
    const BlockTag d;
    Walker* const walkers = &walker;
    const VertexLeaf* const leaves = &leaf;
    const ShearedLeaves<BlockTag> sheared = shear_leaves(d, &walkers, &leaves);
    if (hn::AllFalse(d, sheared.weights.inside())) return false;
    const LaneHits<BlockTag> tested = sheared.hits(hn::Set(d, walker.t_max()));
    std::uint32_t found = mask_bits(d, tested.found);
    if (found == 0) return false;
    StoredHits<simd_leaf_size> hits;
    hits.store(d, tested);
    for (; found != 0; found &= found - 1) {
        const int lane = std::countr_zero(found);
        walker.offer(hits, lane, leaf.ids[lane]);
    }
    return true;
}

/// Here the time is the length of the chain from one step to the next, so this walk does branch:
/// the processor then starts on its guess while the test is still under way.
template <Goal goal, class Layout, class Cost>
HWY_INLINE Result<goal> walk_alone(const WideTree<Layout>& tree, const Ray& ray, Cost& cost) {
    Result<goal> result{};
    if (HWY_UNLIKELY(!is_traceable(ray))) return result;
    const BlockTag d;
    Walker walker;
    Walker* const walkers = &walker;
    walker.ray = &ray;
    walker.mesh = tree.meshes.data();
    walker.best_instance = 0;
    start_walkers<Layout, true>(d, &walkers);
    Probe probe = probe_of<typename Layout::Node>(walker);

    std::array<Ref, 2 * max_stack_size> stack;
    constexpr StackDistances distances{max_stack_size};
    Ref* top = stack.data();
    *distances.at(top) = -std::numeric_limits<float>::infinity();
    *top++ = end_of_walk;

    const TreeMemory memory(tree);
    for (Ref ref = tree.root; ref != end_of_walk;) {
        if (ref & node_bit) {
            const auto& node = memory.node(ref);
            cost.add(wide_width, 0);
            const Pushed pushed =
                push_children<goal>(node, probe, node.children.data(), top, distances);
            if (pushed.any) {
                ref = pushed.last;
                memory.prefetch(ref);
                top += pushed.count - 1;
                continue;
            }
        } else if (ref & leaf_bit) {
            VertexLeaf scratch;
            const VertexLeaf* leaf = with_corners(memory.leaf(ref), *walker.mesh, scratch);
            cost.add(0, simd_leaf_size);
            if (test_leaf(walker, *leaf)) {
                if (goal == Goal::any_hit) break;
                probe.t_max = hn::Set(ChildTag(), walker.t_max());
            }
        } else {
            top += instance_step(tree, ref, walker, top, distances);
            probe = probe_of<typename Layout::Node>(walker);
        }
        if constexpr (goal == Goal::nearest_hit) {
            const float reach = hn::GetLane(probe.t_max) * distance_slack;
            while (*distances.at(top - 1) > reach) --top;
        }
        ref = *--top;
    }
    walker.write_result(result);
    return result;
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
