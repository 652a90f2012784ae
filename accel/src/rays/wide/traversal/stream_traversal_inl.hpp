// The traversal of a batch of unrelated rays.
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

#include <span>

#include "rays/wide/traversal/instance_step_inl.hpp"
#include "rays/wide/traversal/leaf_pass_inl.hpp"
#include "rays/wide/traversal/node_step_inl.hpp"
#include "rays/wide/traversal/step_queue_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

template <Goal goal, class Layout>
class StreamTraversal {
public:
    /// `runs` are parts of a batch, none empty. The result of `batch[i]` goes to `results[i]`.
    StreamTraversal(const WideBvh<Layout>& tree, const Filter& filter,
                    std::span<const std::span<const Ray>> runs, const Ray* batch,
                    Result<goal>* results)
        : tree_(tree),
          filter_(filter ? &filter : nullptr),
          later_runs_(runs),
          batch_(batch),
          results_(results) {
        // An odd number of cache lines apart, so that the stacks spread over all the cache's sets.
        const std::size_t stride =
            ((stack_size_for(tree.stats.depth) + stack_overhang + 15) / 16 | 1) * 16;
        static_assert(rays_in_flight * (max_stack_size + 32) <= 0x10000, "a Cursor reaches all");
        distances_.shift = static_cast<std::ptrdiff_t>(rays_in_flight * stride);
        stacks_ = make_pages<Ref>(2 * rays_in_flight * stride);
        for (std::size_t i = 0; i < rays_in_flight; ++i) {
            RayState& state = states_[i];
            state.bottom = static_cast<std::uint16_t>(i * stride);
            state.mesh = tree.meshes.data();
            state.instance = 0;
            stacks_[state.bottom] = end_of_traversal;
            *distances_.at(&stacks_[state.bottom]) = -std::numeric_limits<float>::infinity();
        }
    }

    void run() {
        StateList idle;
        for (std::size_t i = 0; i < rays_in_flight; ++i) idle[i] = &states_[i];
        start_rays(idle, rays_in_flight);
        while (queues_.nodes.size + queues_.leaves.size + queues_.others.size > 0) {
            for (int pass = 0; pass < node_passes; ++pass) node_pass();
            leaf_pass();
            start_rays(idle, other_pass(idle));
        }
    }

private:
    // Rays meet several nodes for each leaf.
    static constexpr int node_passes = 4;

    using StateList = Grouped<RayState*>;

    HWY_INLINE RayState& state_at(Cursor cursor) {
        return *reinterpret_cast<RayState*>(reinterpret_cast<std::byte*>(states_.data()) +
                                            cursor.state);
    }

    HWY_NOINLINE void node_pass() {
        const TreeMemory memory(tree_);
        const StackDistances distances = distances_;
        Ref* const stacks = stacks_.get();
        StepQueue& queue = queues_.nodes;
        queues_.step_and_advance(queue, stacks, memory, [&](std::size_t i) HWY_ATTR {
            Cursor& cursor = queue.cursors[i];
            const auto& node = memory.node(queue.refs[i]);
            const std::size_t top = cursor.top;
            const RaySlabs slabs = slabs_of<typename Layout::Node>(state_at(cursor));
            return top +
                   push_children<goal>(node, slabs, node.children.data(), stacks + top, distances)
                       .count;
        });
    }

    HWY_NOINLINE void leaf_pass() {
        const TreeMemory memory(tree_);
        const StackDistances distances = distances_;
        Ref* const stacks = stacks_.get();
        StepQueue& queue = queues_.leaves;
        const std::size_t count = queue.size;

        LeafPass pass;
        for (std::size_t i = 0; i < count; ++i) {
            pass.states[i] = &state_at(queue.cursors[i]);
            pass.leaves[i] = with_corners(memory.leaf(queue.refs[i]), *pass.states[i]->mesh,
                                          scratch_[i % scratch_.size()]);
        }
        for (const std::uint32_t lane : pass.test(count, tree_.has_instances)) {
            if (HWY_UNLIKELY(filter_ != nullptr) && !pass.passes(*filter_, lane)) continue;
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

    /// Takes rays in and out of instances, and lists in `idle` those that have finished.
    HWY_NOINLINE std::size_t other_pass(StateList& idle) {
        StepQueue& queue = queues_.others;
        const std::size_t count = std::exchange(queue.size, 0);
        std::size_t finished = 0;
        for (std::size_t i = 0; i < count; ++i) {
            Cursor cursor = queue.cursors[i];
            RayState& state = state_at(cursor);
            if (queue.refs[i] == end_of_traversal) {
                state.write_result(results_[state.ray - batch_]);
                idle[finished++] = &state;
            } else {
                cursor.top +=
                    instance_step(tree_, queue.refs[i], state, &stacks_[cursor.top], distances_);
                queue.cursors[queue.size++] = cursor;
            }
        }
        queues_.advance(queue, stacks_.get(), TreeMemory(tree_));
        return finished;
    }

    /// Gives idle ray states the next rays, as far as there are any.
    HWY_NOINLINE void start_rays(StateList& idle, std::size_t idle_count) {
        StepQueue& queue = queues_.nodes;
        const std::size_t end = queue.size;
        const Ref root = tree_.root;
        std::span<const Ray> run = run_;
        std::size_t count = 0;
        for (; count < idle_count; ++count) {
            if (HWY_UNLIKELY(run.empty())) {
                if (later_runs_.empty()) break;
                run = later_runs_.front();
                later_runs_ = later_runs_.subspan(1);
            }
            RayState& state = *idle[count];
            state.ray = run.data();
            state.best_instance = 0;
            run = run.subspan(1);
            __builtin_prefetch(run.data() + std::min(run.size(), rays_in_flight));
            queue.refs[end + count] = root;
            queue.cursors[end + count] = {
                static_cast<std::uint16_t>((&state - states_.data()) * sizeof(RayState)),
                static_cast<std::uint16_t>(state.bottom + 1)};
        }
        run_ = run;
        queue.size = end + count;
        fill_last_group(idle, count);
        for (std::size_t i = 0; i < count; i += group) init_states<Layout>(FullTag(), &idle[i]);
    }

    std::array<RayState, rays_in_flight> states_;
    std::array<VertexLeaf, std::is_same_v<Layout, CompactLayout> ? rays_in_flight : 1> scratch_;
    StepQueues queues_;
    Pages<Ref> stacks_;
    StackDistances distances_{};

    const WideBvh<Layout>& tree_;
    const Filter* filter_;
    std::span<const Ray> run_;
    std::span<const std::span<const Ray>> later_runs_;
    const Ray* batch_;
    Result<goal>* results_;
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
