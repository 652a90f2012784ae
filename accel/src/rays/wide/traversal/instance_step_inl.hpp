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

/// Keeps the state's distances and best hit, and gives it the same ray in another frame.
template <class Layout>
HWY_INLINE void change_frame(RayState& state, const Ray& ray) {
    const BlockTag d;
    RayState* const states = &state;
    const auto& [origin, t_min, direction, t_max] = ray;
    set_ray<Layout>(d, &states, each_block(d, origin.x, origin.y, origin.z, state.t_min()),
                    each_block(d, direction.x, direction.y, direction.z, 0),
                    hn::Set(d, state.t_scale()));
}

/// The id that a ray carries into an instance in place of its best. Ties between instances go
/// to the lower one, so it beats every triangle inside or none.
inline std::int32_t sentinel_id(const RayState& state) {
    const bool keeps_ties = state.id_outside != no_id && state.best_instance < state.instance;
    return keeps_ties ? -1 : no_id;
}

/// Steps through an instance or through `end_of_instance`. Returns the number of entries pushed.
template <class Layout>
HWY_NOINLINE std::size_t instance_step(const WideBvh<Layout>& tree, Ref ref, RayState& state,
                                       Ref* top, StackDistances distances) {
    Ray ray{state.ray->origin, 0, state.ray->direction * state.t_scale()};
    if (ref == end_of_instance) {
        if (state.best_id() == sentinel_id(state)) {
            state.set_best_id(state.id_outside);
        } else {
            state.best_instance = state.instance;
        }
        if (top[-1] != end_of_traversal) change_frame<Layout>(state, ray);
        return 0;
    }
    const auto& [placement, root] = TreeMemory(tree).instance(ref);
    ray = placement.local(ray);
    if (!is_traceable(ray)) return 0;
    change_frame<Layout>(state, ray);
    state.mesh = &tree.meshes[placement.mesh];
    state.placement = &placement;
    state.instance = placement.instance;
    state.id_outside = state.best_id();
    state.set_best_id(sentinel_id(state));
    top[0] = end_of_instance;
    top[1] = root;
    std::fill_n(distances.at(top), 2, -std::numeric_limits<float>::infinity());
    return 2;
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
