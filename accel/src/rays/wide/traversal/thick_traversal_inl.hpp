// The traversal that finds the candidates for a ray in doubles.
#if defined(PLUCK_RAYS_WIDE_THICK_TRAVERSAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_THICK_TRAVERSAL_INL
#undef PLUCK_RAYS_WIDE_THICK_TRAVERSAL_INL
#else
#define PLUCK_RAYS_WIDE_THICK_TRAVERSAL_INL
#endif

#include <bit>

#include "rays/common/thick_ray.hpp"
#include "rays/wide/traversal/leaf_step_inl.hpp"
#include "rays/wide/traversal/node_step_inl.hpp"
#include "rays/wide/traversal/ray_setup_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// Has the effect of growing every box by `radius`.
HWY_INLINE void thicken(RaySlabs& slabs, float radius) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const auto sooner = hn::Mul(hn::Abs(slabs.near[axis].inverse), hn::Set(ChildTag(), radius));
        slabs.near[axis].offset = hn::Add(slabs.near[axis].offset, sooner);
        slabs.far[axis].offset = hn::Sub(slabs.far[axis].offset, sooner);
    }
}

/// A bit for each triangle of the leaf that may lie within `radius` of the ray.
HWY_INLINE std::uint32_t candidates_in(const VertexLeaf& leaf, RayState& state, float radius) {
    const BlockTag d;
    RayState* const states = &state;
    const VertexLeaf* const leaves = &leaf;
    const ShearedCorners<BlockTag> corners = shear_corners(d, &states, &leaves);
    // The shear can double the radius, and its own rounding is as much again.
    return mask_bits(d, corners.may_be_hit(corners.leaves().weights, hn::Set(d, 4 * radius)));
}

/// `tree` is over one mesh.
template <class Layout>
void traverse_thick(const WideBvh<Layout>& tree, const ThickRay& thick, CandidateVisitor& visitor) {
    RayState state;
    RayState* const states = &state;
    state.ray = &thick.ray;
    init_states<Layout, true>(BlockTag(), &states);
    RaySlabs slabs = slabs_of<typename Layout::Node>(state);
    thicken(slabs, thick.radius);

    std::array<Ref, 2 * max_stack_size> stack;
    constexpr StackDistances distances{max_stack_size};
    Ref* top = stack.data();
    *distances.at(top) = -std::numeric_limits<float>::infinity();
    *top++ = end_of_traversal;

    const TreeMemory memory(tree);
    for (Ref ref = tree.root; ref != end_of_traversal;) {
        if (ref & node_bit) {
            const auto& node = memory.node(ref);
            const Pushed pushed =
                push_children<Goal::nearest_hit>(node, slabs, node.children.data(), top, distances);
            if (pushed.any) {
                ref = pushed.last;
                memory.prefetch(ref);
                top += pushed.count - 1;
                continue;
            }
        } else {
            VertexLeaf scratch;
            const VertexLeaf& leaf = *with_corners(memory.leaf(ref), tree.meshes[0], scratch);
            for (auto left = candidates_in(leaf, state, thick.radius); left != 0;
                 left &= left - 1) {
                const int lane = std::countr_zero(left);
                if (lane > 0 && leaf.ids[lane] == leaf.ids[lane - 1]) break;  // the leaf's padding
                slabs.t_max = hn::Set(ChildTag(), visitor.visit(leaf.ids[lane]) / state.t_scale());
            }
        }
        const float reach = hn::GetLane(slabs.t_max) * distance_slack;
        while (*distances.at(top - 1) > reach) --top;
        ref = *--top;
    }
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
