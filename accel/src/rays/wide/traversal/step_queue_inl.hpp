// The lists of rays that wait for one kind of step.
#if defined(PLUCK_RAYS_WIDE_STEP_QUEUE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_STEP_QUEUE_INL
#undef PLUCK_RAYS_WIDE_STEP_QUEUE_INL
#else
#define PLUCK_RAYS_WIDE_STEP_QUEUE_INL
#endif

#include "core/simd/compress_inl.hpp"
#include "rays/wide/traversal/ray_state.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// Enough rays to hide a trip to memory, and few enough that their nodes stay in the first cache.
inline constexpr std::size_t rays_in_flight = 64;

/// A ray in flight, in one lane.
struct Cursor {
    std::uint16_t state;  ///< In bytes from the first ray state.
    std::uint16_t top;    ///< One past its stack's last entry, in entries from the first stack.
};

struct StepQueue {
    static constexpr std::size_t capacity = rays_in_flight + lanes_in<FullTag>;

    alignas(64) std::array<Cursor, capacity> cursors{};
    /// What each ray meets next, already popped.
    alignas(64) std::array<Ref, capacity> refs{};
    std::size_t size = 0;

    /// Reads the entry that ray i has just popped, and prefetches what it points to.
    template <class Layout>
    HWY_INLINE void fetch(std::size_t i, const Ref* stacks, TreeMemory<Layout> memory) {
        const Ref ref = stacks[cursors[i].top];
        refs[i] = ref;
        memory.prefetch(ref);
    }
};

struct StepQueues {
    StepQueue nodes, leaves, others;

    /// Pops the next step of each ray in `done`, which is one of the three, prefetches what it
    /// needs and moves the ray to the queue for that step.
    template <class Layout>
    HWY_INLINE void advance(StepQueue& done, const Ref* stacks, TreeMemory<Layout> memory) {
        const std::size_t count = std::exchange(done.size, 0);
        for (std::size_t i = 0; i < count; ++i) {
            --done.cursors[i].top;
            done.fetch(i, stacks, memory);
        }
        sort_by_kind(done, count);
    }

    /// The same after `step(i)`, which returns the new top of ray i's stack. The pops trail a few
    /// steps behind, so that their prefetches overlap the arithmetic and wait on none of it.
    template <class Layout, class Step>
    HWY_INLINE void step_and_advance(StepQueue& queue, const Ref* stacks, TreeMemory<Layout> memory,
                                     const Step& step) {
        constexpr std::size_t lag = 4;
        const std::size_t count = std::exchange(queue.size, 0);
        for (std::size_t i = 0; i < count; ++i) {
            queue.cursors[i].top = static_cast<std::uint16_t>(step(i) - 1);
            if (i >= lag) queue.fetch(i - lag, stacks, memory);
        }
        for (std::size_t i = std::max(count, lag) - lag; i < count; ++i) {
            queue.fetch(i, stacks, memory);
        }
        sort_by_kind(queue, count);
    }

private:
    /// `from` is refilled as it is read, but never past the place being read.
    HWY_INLINE void sort_by_kind(const StepQueue& from, std::size_t count) {
#if HWY_MAX_BYTES >= 32
        const hn::RebindToUnsigned<FullTag> d;
        for (std::size_t i = 0; i < count; i += lanes_in<FullTag>) {
            const auto refs = hn::Load(d, &from.refs[i]);
            const auto cursors =
                hn::Load(d, reinterpret_cast<const std::uint32_t*>(&from.cursors[i]));
            const auto kinds = hn::And(refs, hn::Set(d, kind_bits));
            const auto append = [&](StepQueue& queue, Ref kind) HWY_ATTR {
                const auto chosen =
                    hn::And(hn::Eq(kinds, hn::Set(d, kind)), hn::FirstN(d, count - i));
                const std::size_t end = queue.size;
                hn::StoreU(compress(d, refs, chosen), d, &queue.refs[end]);
                hn::StoreU(compress(d, cursors, chosen), d,
                           reinterpret_cast<std::uint32_t*>(&queue.cursors[end]));
                queue.size = end + hn::CountTrue(d, chosen);
            };
            append(nodes, node_bit);
            append(leaves, leaf_bit);
            append(others, 0);
        }
#else
        for (std::size_t i = 0; i < count; ++i) {
            const Ref ref = from.refs[i];
            const Cursor cursor = from.cursors[i];
            const auto append = [&](StepQueue& queue, Ref kind) {
                queue.refs[queue.size] = ref;
                queue.cursors[queue.size] = cursor;
                queue.size += (ref & kind_bits) == kind;
            };
            append(nodes, node_bit);
            append(leaves, leaf_bit);
            append(others, 0);
        }
#endif
    }
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
