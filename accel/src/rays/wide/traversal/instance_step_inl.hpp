// Takes a walker into an instance and out again.
#if defined(PLUCK_RAYS_WIDE_INSTANCE_STEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_INSTANCE_STEP_INL
#undef PLUCK_RAYS_WIDE_INSTANCE_STEP_INL
#else
#define PLUCK_RAYS_WIDE_INSTANCE_STEP_INL
#endif

#include "rays/wide/traversal/ray_setup_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// Keeps the walker's distances and best hit, and gives it the same ray in another frame.
template <class Layout>
HWY_INLINE void change_frame(Walker& walker, const Ray& ray) {
    const BlockTag d;
    Walker* const walkers = &walker;
    const auto& [origin, t_min, direction, t_max] = ray;
    aim<Layout>(d, &walkers, each_block(d, origin.x, origin.y, origin.z, walker.t_min()),
                each_block(d, direction.x, direction.y, direction.z, 0),
                hn::Set(d, walker.t_scale()));
}

/// The id that the walker carries into an instance in place of its best. Ties between instances go
/// to the lower one, so it beats every triangle inside or none.
inline std::int32_t stand_in_id(const Walker& walker) {
    const bool keeps_ties = walker.id_outside != no_id && walker.best_instance < walker.instance;
    return keeps_ties ? -1 : no_id;
}

/// Steps through an instance or through `end_of_instance`. Returns the number of entries pushed.
template <class Layout>
HWY_NOINLINE std::size_t instance_step(const WideTree<Layout>& tree, Ref ref, Walker& walker,
                                       Ref* top, StackDistances distances) {
    Ray ray{walker.ray->origin, 0, walker.ray->direction * walker.t_scale()};
    if (ref == end_of_instance) {
        if (walker.best_id() == stand_in_id(walker)) {
            walker.set_best_id(walker.id_outside);
        } else {
            walker.best_instance = walker.instance;
        }
        if (top[-1] != end_of_walk) change_frame<Layout>(walker, ray);
        return 0;
    }
    const auto& [placement, root] = TreeMemory(tree).instance(ref);
    ray = placement.local(ray);
    if (!is_traceable(ray)) return 0;
    change_frame<Layout>(walker, ray);
    walker.mesh = &tree.meshes[placement.mesh];
    walker.instance = placement.instance;
    walker.id_outside = walker.best_id();
    walker.set_best_id(stand_in_id(walker));
    top[0] = end_of_instance;
    top[1] = root;
    std::fill_n(distances.at(top), 2, -std::numeric_limits<float>::infinity());
    return 2;
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
