// The walk of a batch of unrelated rays.
//
// One ray by itself waits on its own loads and mispredicted branches. Here a few dozen are in
// flight, each listed in the queue for what it meets next. A pass gives every ray in one queue a
// single step, with no branch on the data, so the processor overlaps the steps of many rays, and
// what a ray needs next is prefetched a whole pass ahead.
#if defined(PLUCK_WIDE_WALK_STREAM_WALK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_WIDE_WALK_STREAM_WALK_INL
#undef PLUCK_WIDE_WALK_STREAM_WALK_INL
#else
#define PLUCK_WIDE_WALK_STREAM_WALK_INL
#endif

#include <memory>
#include <span>

#include "wide_walk/instance_step_inl.hpp"
#include "wide_walk/leaf_step_inl.hpp"
#include "wide_walk/node_step_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

template <Goal goal, class Layout>
class StreamWalk {
    using Result = std::conditional_t<goal == Goal::nearest_hit, Hit, std::uint8_t>;

public:
    StreamWalk(const WideTree<Layout>& tree, const Filter& filter)
        : tree_(tree), filter_(filter ? &filter : nullptr) {
        // An odd number of cache lines apart, so that the stacks spread over all the cache's sets.
        const std::size_t stride = ((tree.stack_size + stack_overhang + 15) / 16 | 1) * 16;
        distances_.shift = in_flight * stride;
        stacks_ = make_pages<Ref>(2 * in_flight * stride);
        for (std::size_t i = 0; i < in_flight; ++i) {
            Walker& walker = walkers_[i];
            walker.bottom = &stacks_[i * stride];
            walker.bottom[0] = end_of_walk;
            *distances_.at(walker.bottom) = -std::numeric_limits<float>::infinity();
            walker.mesh = tree.meshes.data();
            walker.instance = 0;
        }
    }

    void trace(std::span<const Ray> rays, std::span<Result> results) {
        first_ray_ = next_ray_ = rays.data();
        end_of_rays_ = rays.data() + rays.size();
        results_ = results.data();
        std::array<Walker*, in_flight + group> idle;
        for (std::size_t i = 0; i < in_flight; ++i) idle[i] = &walkers_[i];
        start_rays(idle.data(), in_flight);
        while (lengths_.nodes + lengths_.leaves + lengths_.others > 0) {
            for (int pass = 0; pass < node_passes; ++pass) node_pass();
            leaf_pass();
            start_rays(idle.data(), other_pass(idle.data()));
        }
    }

private:
    // Enough to hide a trip to memory, and few enough that their nodes stay in the first cache.
    static constexpr std::size_t in_flight = 48;
    // Rays meet several nodes for each leaf.
    static constexpr int node_passes = 2;
    // Walkers to a vector in the leaf test and the set-up.
    static constexpr std::size_t group = blocks_in<FullTag>;

    // A walker's next step is the entry just above the top of its stack.
    using Queue = std::array<Walker*, in_flight + group>;

    struct Lengths {
        std::size_t nodes = 0, leaves = 0, others = 0;
    };

    /// Pops the walker's next step and files it: it is written to the end of all three queues, and
    /// one of them grows.
    HWY_INLINE void pop_and_file(Walker* walker, Ref* top, TreeMemory<Layout> memory,
                                 Lengths& lengths) {
        const Ref ref = *--top;
        walker->top = top;
        for (std::size_t byte = 0; byte < sizeof(typename Layout::Node); byte += 64) {
            __builtin_prefetch(memory.near(ref) + byte);
        }
        at_node_[lengths.nodes] = walker;
        at_leaf_[lengths.leaves] = walker;
        at_other_[lengths.others] = walker;
        lengths.nodes += ref & node_bit;
        lengths.leaves += (ref & leaf_bit) >> 1;
        lengths.others += (ref & kind_bits) == 0;
    }

    HWY_INLINE void node_pass() {
        const TreeMemory memory(tree_);
        const StackDistances distances = distances_;
        Lengths lengths = lengths_;
        const std::size_t count = std::exchange(lengths.nodes, 0);
        for (std::size_t i = 0; i < count; ++i) {
            Walker* const walker = at_node_[i];
            const auto& node = memory.node(*walker->top);
            Ref* top =
                push_children<goal>(node, *walker, node.children.data(), walker->top, distances);
            pop_and_file(walker, top, memory, lengths);
        }
        lengths_ = lengths;
    }

    HWY_INLINE void leaf_pass() {
        const TreeMemory memory(tree_);
        const StackDistances distances = distances_;
        Lengths lengths = lengths_;
        const std::size_t count = std::exchange(lengths.leaves, 0);
        fill_last_group(at_leaf_.data(), count);
        std::array<const VertexLeaf*, in_flight + group> leaves;
        for (std::size_t i = 0; i < count; ++i) {
            const Walker& walker = *at_leaf_[i];
            leaves[i] =
                with_corners(memory.leaf(*walker.top), *walker.mesh, scratch_[i % scratch_.size()]);
        }
        fill_last_group(leaves.data(), count);
        for (std::size_t i = 0; i < count; i += group) {
            leaf_step<goal>(FullTag(), &at_leaf_[i], &leaves[i], filter_);
        }
        for (std::size_t i = 0; i < count; ++i) {
            Walker* const walker = at_leaf_[i];
            Ref* top = walker->top;
            if constexpr (goal == Goal::nearest_hit) {
                top = drop_distant(walker->bottom, top, walker->t_max(), distances);
            } else {
                const std::ptrdiff_t unblocked = walker->best_id() == no_triangle;
                top = walker->bottom + 1 + ((top - walker->bottom - 1) & -unblocked);
            }
            pop_and_file(walker, top, memory, lengths);
        }
        lengths_ = lengths;
    }

    /// Takes walkers in and out of instances, and lists in `idle` those that have finished.
    HWY_INLINE std::size_t other_pass(Walker** idle) {
        Lengths lengths = lengths_;
        const std::size_t count = std::exchange(lengths.others, 0);
        std::size_t finished = 0;
        for (std::size_t i = 0; i < count; ++i) {
            Walker* const walker = at_other_[i];
            if (const Ref ref = *walker->top; ref != end_of_walk) {
                instance_step(tree_, ref, *walker, distances_);
                pop_and_file(walker, walker->top, TreeMemory(tree_), lengths);
                continue;
            }
            walker->write_result(results_[walker->ray - first_ray_]);
            idle[finished++] = walker;
        }
        lengths_ = lengths;
        return finished;
    }

    HWY_INLINE void start_rays(Walker** idle, std::size_t count) {
        count = std::min<std::size_t>(count, end_of_rays_ - next_ray_);
        for (std::size_t i = 0; i < count; ++i) {
            Walker* const walker = idle[i];
            walker->ray = next_ray_ + i;
            walker->best_instance = 0;
            walker->top = walker->bottom + 1;
            *walker->top = tree_.root;
            at_node_[lengths_.nodes + i] = walker;
        }
        lengths_.nodes += count;
        next_ray_ += count;
        fill_last_group(idle, count);
        for (std::size_t i = 0; i < count; i += group) start_walkers<Layout>(FullTag(), idle + i);
    }

    /// Repeats the last item to make whole groups. Doing its step twice does no harm.
    template <class T>
    static HWY_INLINE void fill_last_group(T* items, std::size_t count) {
        if (count > 0) std::fill_n(items + count, group - 1, items[count - 1]);
    }

    std::array<Walker, in_flight> walkers_;
    std::array<VertexLeaf, std::is_same_v<Layout, CompactLayout> ? in_flight : 1> scratch_;
    Queue at_node_, at_leaf_, at_other_;
    Lengths lengths_;

    const WideTree<Layout>& tree_;
    const Filter* filter_;
    Pages<Ref> stacks_;
    StackDistances distances_{};
    const Ray *first_ray_ = nullptr, *next_ray_ = nullptr, *end_of_rays_ = nullptr;
    Result* results_ = nullptr;
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
