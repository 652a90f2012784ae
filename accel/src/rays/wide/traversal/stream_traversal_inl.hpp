// The traversal of rays that have nothing in common.
//
// One ray by itself waits on its own loads and mispredicted branches. Here a few dozen are in
// flight, each listed in the queue for what it meets next. A pass gives every ray in one queue a
// single step, with no branch on the data, so the processor overlaps the steps of many rays, and
// what a ray needs next is prefetched a whole pass ahead.
#if defined(PLUCK_RAYS_WIDE_STREAM_TRAVERSAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_STREAM_TRAVERSAL_INL
#undef PLUCK_RAYS_WIDE_STREAM_TRAVERSAL_INL
#else
#define PLUCK_RAYS_WIDE_STREAM_TRAVERSAL_INL
#endif

#include <algorithm>
#include <span>
#include <utility>

#include "rays/wide/traversal/instance_pass_inl.hpp"
#include "rays/wide/traversal/leaf_pass_inl.hpp"
#include "rays/wide/traversal/node_step_inl.hpp"
#include "rays/wide/traversal/step_queue_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

template <Goal goal, class Layout>
class StreamTraversal {
public:
    /// For the rays with these `numbers`.
    StreamTraversal(const WideBvh<Layout>& tree, const Chunk<goal>& chunk,
                    std::span<const RayNumber> numbers)
        : tree_(tree),
          filter_(chunk.filter),
          waiting_(numbers),
          rays_(chunk.rays.data()),
          results_(chunk.results) {
        // An odd number of cache lines apart, so that the stacks spread over all the cache's sets.
        const std::size_t stride =
            ((stack_size_for(tree.stats.depth) + stack_overhang + 15) / 16 | 1) * 16;
        static_assert(rays_in_flight * (max_stack_size + 32) <= 0x10000, "a Cursor reaches all");
        distances_.shift = static_cast<std::ptrdiff_t>(rays_in_flight * stride);
        stacks_ = make_pages<Ref>(2 * rays_in_flight * stride);
        for (std::size_t i = 0; i < rays_in_flight; ++i) {
            RayState& state = states_[i];
            state.bottom = static_cast<std::uint16_t>(i * stride);
            state.placement = &sole_placement;
            stacks_[state.bottom] = end_of_traversal;
            *distances_.at(&stacks_[state.bottom]) = -std::numeric_limits<float>::infinity();
        }
    }

    void run() {
        StateList idle;
        for (std::size_t i = 0; i < rays_in_flight; ++i) idle[i] = &states_[i];
        start_rays(idle, rays_in_flight);
        while (queues_.nodes.size + queues_.leaves.size + queues_.others.size > 0) {
            do {
                node_pass();
            } while (queues_.nodes.size > least_node_pass);
            leaf_pass();
            if (tree_.has_instances) instance_pass(queues_, in_flight(), TreeMemory(tree_));
            start_rays(idle, finish_rays(idle));
        }
    }

private:
    // Rays meet several nodes for each leaf, so node passes repeat until too few rays are left to
    // repay the start and end of one.
    static constexpr std::size_t least_node_pass = 20;

    using StateList = Grouped<RayState*>;

    HWY_INLINE RaysInFlight in_flight() { return {states_.data(), stacks_.get(), distances_}; }
    HWY_INLINE RayState& state_at(Cursor cursor) { return in_flight().state_at(cursor); }

    HWY_NOINLINE void node_pass() {
        const TreeMemory memory(tree_);
        const StackDistances distances = distances_;
        Ref* const stacks = stacks_.get();
        StepQueue& queue = queues_.nodes;
        struct Tested {
            ChildHits hits;
            const typename Layout::Node* node;
            std::uint32_t order;
        };
        const auto test = [&](std::size_t i) HWY_ATTR {
            const auto& node = memory.node(queue.refs[i]);
            RaySlabs slabs = slabs_of<typename Layout::Node>(state_at(queue.cursors[i]));
            return Tested{test_children(node, slabs), &node, node.orders[slabs.octant]};
        };
        const auto push = [&](std::size_t i, const Tested& tested) HWY_ATTR {
            const std::size_t top = queue.cursors[i].top;
            return top + push_children<goal>(tested.hits, tested.order,
                                             tested.node->children.data(), stacks + top, distances);
        };
        queues_.step_and_advance(queue, stacks, memory, test, push);
    }

    HWY_NOINLINE void leaf_pass() {
        const TreeMemory memory(tree_);
        const StackDistances distances = distances_;
        Ref* const stacks = stacks_.get();
        StepQueue& queue = queues_.leaves;
        const std::size_t count = queue.size;

        LeafPass<RayState> pass;
        for (std::size_t i = 0; i < count; ++i) {
            pass.states[i] = &state_at(queue.cursors[i]);
            pass.leaves[i] = &leaf_at(tree_, memory, queue.refs[i], *pass.states[i]->placement,
                                      scratch_[i % scratch_.size()]);
        }
        for (const std::uint32_t lane : pass.test(count, tree_.has_instances)) {
            if (HWY_UNLIKELY(filter_ != nullptr) && !passes(pass, lane)) continue;
            RayState& state = *pass.states[lane / simd_leaf_size];
            std::uint16_t& top = queue.cursors[lane / simd_leaf_size].top;
            std::size_t height = 1;  // only the end of the traversal, for a ray that is blocked
            if constexpr (goal == Goal::nearest_hit) {
                state.keep_if_nearer(pass.hits, lane, pass.id(lane));
                height = drop_distant(stacks + state.bottom, top - state.bottom, state.t_max(),
                                      distances);
            } else {
                state.set_best_id(static_cast<std::int32_t>(pass.id(lane)));
            }
            top = static_cast<std::uint16_t>(state.bottom + height);
        }
        queues_.advance(queue, stacks, memory);
    }

    /// Whether the filter lets a lane's hit count.
    bool passes(const LeafPass<RayState>& pass, std::uint32_t lane) const {
        const RayState& state = *pass.states[lane / simd_leaf_size];
        return (*filter_)(state.to_hit(pass.hits.t[lane], pass.hits.u[lane], pass.hits.v[lane],
                                       pass.id(lane), state.placement->instance));
    }

    /// Writes the results of the rays that have finished, and lists their states in `idle`.
    HWY_NOINLINE std::size_t finish_rays(StateList& idle) {
        StepQueue& queue = queues_.others;
        const std::size_t count = std::exchange(queue.size, 0);
        for (std::size_t i = 0; i < count; ++i) {
            RayState& state = state_at(queue.cursors[i]);
            state.write_result(results_[state.ray - rays_]);
            idle[i] = &state;
        }
        return count;
    }

    /// Gives idle ray states the next rays, as far as there are any.
    HWY_NOINLINE void start_rays(StateList& idle, std::size_t idle_count) {
        StepQueue& queue = queues_.nodes;
        const std::size_t end = queue.size;
        const Ref root = tree_.root;
        const std::span<const RayNumber> waiting = waiting_;
        const std::size_t count = std::min(idle_count, waiting.size());
        for (std::size_t i = 0; i < count; ++i) {
            RayState& state = *idle[i];
            state.ray = rays_ + waiting[i];
            state.best_instance = 0;
            if (goal == Goal::nearest_hit) __builtin_prefetch(results_ + waiting[i], 1);
            __builtin_prefetch(rays_ + waiting[std::min(i + rays_in_flight, waiting.size() - 1)]);
            queue.refs[end + i] = root;
            queue.cursors[end + i] = {
                static_cast<std::uint16_t>((&state - states_.data()) * sizeof(RayState)),
                static_cast<std::uint16_t>(state.bottom + 1)};
        }
        waiting_ = waiting.subspan(count);
        queue.size = end + count;
        fill_last_group(idle, count);
        for (std::size_t i = 0; i < count; i += group) init_states<Layout>(FullTag(), &idle[i]);
    }

    std::array<RayState, rays_in_flight> states_;
    LeafScratch<Layout> scratch_;
    StepQueues queues_;
    Pages<Ref> stacks_;
    StackDistances distances_{};

    const WideBvh<Layout>& tree_;
    const Filter* filter_;
    std::span<const RayNumber> waiting_;
    const Ray* rays_;
    Result<goal>* results_;
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
