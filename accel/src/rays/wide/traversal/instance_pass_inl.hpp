// Takes the rays of a stream into instances and out again.
#if defined(PLUCK_RAYS_WIDE_INSTANCE_PASS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_INSTANCE_PASS_INL
#undef PLUCK_RAYS_WIDE_INSTANCE_PASS_INL
#else
#define PLUCK_RAYS_WIDE_INSTANCE_PASS_INL
#endif

#include "rays/wide/traversal/instance_step_inl.hpp"
#include "rays/wide/traversal/leaf_pass_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

template <class Layout>
HWY_INLINE void leave_instances(StepQueues& queues, RaysInFlight flight,
                                TreeMemory<Layout> memory) {
    StepQueue& queue = queues.crossing;
    queues.others.move_if(queue, [](Ref ref) { return ref == end_of_instance; });
    for (std::size_t i = 0; i < queue.size; ++i) leave_instance(flight.state_at(queue.cursors[i]));
    queues.advance(queue, flight.stacks, memory);
}

/// Returns false if some ray has to leave again at once. Each half of the step has a loop of its
/// own, so that the second can take several rays to a vector and finds them long since stored.
template <class Layout>
HWY_INLINE bool enter_instances(StepQueues& queues, RaysInFlight flight,
                                TreeMemory<Layout> memory) {
    StepQueue& queue = queues.crossing;
    queues.others.move_if(queue, [](Ref ref) { return ref != end_of_traversal; });
    const std::size_t count = queue.size;
    Grouped<RayState*> states;
    Grouped<LocalRay> rays;
    for (std::size_t i = 0; i < count; ++i) {
        Cursor& cursor = queue.cursors[i];
        states[i] = &flight.state_at(cursor);
        rays[i] = enter_instance(memory.instance(queue.refs[i]), *states[i],
                                 flight.stacks + cursor.top, flight.distances);
        cursor.top += 2;
    }
    fill_last_group(states, count);
    fill_last_group(rays, count);
    bool all_entered = true;
    for (std::size_t i = 0; i < count; i += group) {
        const std::uint32_t lost = change_frames<Layout>(FullTag(), &states[i], &rays[i]);
        if (HWY_LIKELY(lost == 0)) continue;
        for (std::size_t k = 0; k < group; ++k) queue.cursors[i + k].top -= lost >> 4 * k & 1;
        all_entered = false;
    }
    queues.advance(queue, flight.stacks, memory);
    return all_entered;
}

/// Leaves only finished rays in the queue of others. Leaving comes first, since the next step of a
/// ray that has left one instance is often to enter another.
template <class Layout>
HWY_NOINLINE void instance_pass(StepQueues& queues, RaysInFlight flight,
                                TreeMemory<Layout> memory) {
    do {
        leave_instances(queues, flight, memory);
    } while (!enter_instances(queues, flight, memory));
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
