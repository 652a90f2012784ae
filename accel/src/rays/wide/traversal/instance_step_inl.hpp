// Takes a ray into an instance and out again.
#if defined(PLUCK_RAYS_WIDE_INSTANCE_STEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_INSTANCE_STEP_INL
#undef PLUCK_RAYS_WIDE_INSTANCE_STEP_INL
#else
#define PLUCK_RAYS_WIDE_INSTANCE_STEP_INL
#endif

#include "rays/wide/traversal/ray_setup_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// The id that a ray carries into an instance in place of its best. Ties between instances go
/// to the lower one, so it beats every triangle inside or none.
inline std::int32_t sentinel_id(const RayState& state) {
    const bool keeps_ties =
        (state.id_outside != no_id) & (state.best_instance < state.placement->instance);
    return no_id | -static_cast<std::int32_t>(keeps_ties);
}

/// A ray in the frame of an instance. The origin is followed by t_min, and the direction by the
/// scale of t.
struct LocalRay {
    Float4 origin, direction;
};

/// `Placement::local` with an axis in each lane.
HWY_INLINE LocalRay local_ray(const Placement& placement, const RayState& state) {
    using Double4 = double __attribute__((vector_size(32)));
    const auto column = [](const Vec3d& v) HWY_ATTR { return Double4{v.x, v.y, v.z, 0}; };
    const Transform& to_mesh = placement.to_mesh;
    const auto turned = [&](Vec3f v) HWY_ATTR {
        return column(to_mesh.x) * double{v.x} + column(to_mesh.y) * double{v.y} +
               column(to_mesh.z) * double{v.z};
    };
    LocalRay local{
        __builtin_convertvector(turned(state.ray->origin) + column(to_mesh.translation), Float4),
        __builtin_convertvector(turned(state.ray->direction) * double{state.t_scale()}, Float4)};
    local.origin[3] = state.t_min();
    local.direction[3] = state.t_scale();
    return local;
}

/// The first half of entering an instance: pushes two entries, the way out and the mesh's root.
HWY_INLINE LocalRay enter_instance(const InstanceLeaf& instance, RayState& state, Ref* top,
                                   StackDistances distances) {
    state.outside = state;
    state.placement = &instance.placement;
    state.id_outside = state.best_id();
    state.set_best_id(sentinel_id(state));
    top[0] = end_of_instance;
    top[1] = instance.root;
    std::fill_n(distances.at(top), 2, -std::numeric_limits<float>::infinity());
    return local_ray(instance.placement, state);
}

/// The second half, with a ray in each block. Four bits are set for each ray that the instance's
/// frame cannot hold: it misses the instance, and its root must be popped.
template <class Layout, class D>
HWY_INLINE std::uint32_t change_frames(D d, RayState* const* states, const LocalRay* rays) {
    const auto floats = [&](std::size_t k) { return reinterpret_cast<const float*>(rays + k); };
    const auto origin = load_blocks(d, floats);
    const auto direction = load_blocks(d, [&](std::size_t k) { return floats(k) + 4; });
    const auto longest = longest_component(d, direction);
    set_ray<Layout>(d, states, origin, direction, longest, direction);
    const auto endless = hn::IfThenElse(in_lane(d, 3), hn::Set(d, Hit{}.t), direction);
    return mask_bits(d, hn::Not(traceable(d, origin, endless, longest)));
}

/// Only boxes and instances lie outside, so what the triangle test reads need not be restored.
HWY_INLINE void leave_instance(RayState& state) {
    // No branch: whether the ray hit anything inside is as good as random.
    const std::uint32_t missed = -static_cast<std::uint32_t>(state.best_id() == sentinel_id(state));
    const auto choose = [&](std::uint32_t if_missed, std::uint32_t if_hit) {
        return if_hit ^ ((if_hit ^ if_missed) & missed);
    };
    state.set_best_id(static_cast<std::int32_t>(choose(state.id_outside, state.best_id())));
    state.best_instance = choose(state.best_instance, state.placement->instance);
    static_cast<SlabRay&>(state) = state.outside;
}

/// Steps through an instance or through `end_of_instance`. Returns the number of entries pushed.
template <class Layout>
HWY_NOINLINE std::size_t instance_step(TreeMemory<Layout> memory, Ref ref, RayState& state,
                                       Ref* top, StackDistances distances) {
    if (ref == end_of_instance) {
        leave_instance(state);
        return 0;
    }
    RayState* const states = &state;
    const LocalRay local = enter_instance(memory.instance(ref), state, top, distances);
    return change_frames<Layout>(BlockTag(), &states, &local) == 0 ? 2 : 1;
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
