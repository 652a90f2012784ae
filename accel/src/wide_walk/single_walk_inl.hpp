// The walk of one ray by itself.
#if defined(PLUCK_WIDE_WALK_SINGLE_WALK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_WIDE_WALK_SINGLE_WALK_INL
#undef PLUCK_WIDE_WALK_SINGLE_WALK_INL
#else
#define PLUCK_WIDE_WALK_SINGLE_WALK_INL
#endif

#include "wide_walk/instance_step_inl.hpp"
#include "wide_walk/leaf_step_inl.hpp"
#include "wide_walk/node_step_inl.hpp"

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

template <Goal goal, class Layout, class Result, class Cost>
HWY_INLINE void walk_alone(const WideTree<Layout>& tree, const Ray& ray, Result& result,
                           Cost& cost) {
    // Room for the deepest tree over instances and the deepest mesh in it.
    constexpr std::size_t stack_size = 2 * (wide_width - 1) * max_tree_depth + 3 + stack_overhang;
    std::array<Ref, 2 * stack_size> stack;
    constexpr StackDistances distances{stack_size};
    const TreeMemory memory(tree);

    Walker walker;
    Walker* const walkers = &walker;
    walker.ray = &ray;
    walker.mesh = tree.meshes.data();
    walker.best_instance = 0;
    start_walkers<Layout>(BlockTag(), &walkers);

    Ref* top = stack.data();
    *distances.at(top) = -std::numeric_limits<float>::infinity();
    *top++ = end_of_walk;
    for (Ref ref = tree.root; ref != end_of_walk; ref = *--top) {
        if (ref & node_bit) {
            const auto& node = memory.node(ref);
            cost.add(wide_width, 0);
            top = push_children<goal>(node, walker, node.children.data(), top, distances);
        } else if (ref & leaf_bit) {
            VertexLeaf scratch;
            const VertexLeaf* leaf = with_corners(memory.leaf(ref), *walker.mesh, scratch);
            cost.add(0, simd_leaf_size);
            const BlockTag d;
            const auto best = hn::Load(d, walker.best.data());
            const LaneHits<BlockTag> hits = test_leaves(d, &walkers, &leaf, best, nullptr);
            if (hn::AllFalse(d, hits.found)) continue;
            hn::Store(improved(d, best, hits, &leaf), d, walker.best.data());
            if (goal == Goal::any_hit) break;
            top = drop_distant(stack.data(), top, walker.t_max(), distances);
        } else {
            walker.top = top;
            instance_step(tree, ref, walker, distances);
            top = walker.top;
        }
    }
    walker.write_result(result);
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
