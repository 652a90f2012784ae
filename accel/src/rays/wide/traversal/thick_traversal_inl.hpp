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
#include "rays/wide/traversal/ray_setup_inl.hpp"
#include "rays/wide/traversal/single_stack_inl.hpp"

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
    ShearedCorners<BlockTag> corners = shear_corners(d, &states, &leaves);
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

    const TreeMemory memory(tree);
    StackMemory entries;
    SingleStack<Goal::nearest_hit, Layout> stack(entries, memory);
    for (Ref ref = tree.root;; ref = stack.pop(slabs)) {
        while (ref & node_bit) ref = stack.step_through(memory.node(ref), slabs);
        if (ref == end_of_traversal) return;
        VertexLeaf scratch;
        const VertexLeaf& leaf = leaf_at(tree, memory, ref, sole_placement, scratch);
        for (auto left = candidates_in(leaf, state, thick.radius); left != 0; left &= left - 1) {
            const float t_max = visitor.visit(leaf.ids[std::countr_zero(left)]);
            slabs.t_max = hn::Set(ChildTag(), t_max / state.t_scale());
        }
    }
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
