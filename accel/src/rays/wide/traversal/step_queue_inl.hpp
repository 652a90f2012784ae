// The lists of rays that wait for one kind of step.
#if defined(PLUCK_RAYS_WIDE_STEP_QUEUE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_STEP_QUEUE_INL
#undef PLUCK_RAYS_WIDE_STEP_QUEUE_INL
#else
#define PLUCK_RAYS_WIDE_STEP_QUEUE_INL
#endif

#include <utility>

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

/// What a cursor points into.
struct RaysInFlight {
    RayState* states;
    Ref* stacks;
    StackDistances distances;

    HWY_INLINE RayState& state_at(Cursor cursor) const {
        return *reinterpret_cast<RayState*>(reinterpret_cast<std::byte*>(states) + cursor.state);
    }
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

    /// Moves the rays whose next step is `wanted` to the empty queue `to`.
    template <class Wanted>
    HWY_INLINE void move_if(StepQueue& to, const Wanted& wanted) {
        std::size_t kept = 0, moved = 0;
        for (std::size_t i = 0, count = size; i < count; ++i) {
            const Ref ref = refs[i];
            to.refs[moved] = refs[kept] = ref;
            to.cursors[moved] = cursors[kept] = cursors[i];
            moved += wanted(ref);
            kept += !wanted(ref);
        }
        size = kept;
        to.size = moved;
    }
};

struct StepQueues {
    StepQueue nodes, leaves, others;
    StepQueue crossing;  ///< Empty but during a pass into or out of instances.

    /// Pops the next step of each ray in `done`, which may be one of the three, prefetches what it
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

    /// The same after `push(i, test(i))`, which returns the new top of ray i's stack. The loop is a
    /// pipeline: one ray is tested, the one before it pushes, and an earlier one pops. Each part
    /// then finds its input ready, where one long chain would clog the processor's scheduler.
    template <class Layout, class Test, class Push>
    HWY_INLINE void step_and_advance(StepQueue& queue, const Ref* stacks, TreeMemory<Layout> memory,
                                     const Test& test, const Push& push) {
        constexpr std::size_t lag = 4;
        const std::size_t count = std::exchange(queue.size, 0);
        if (count == 0) return;
        auto tested = test(0);
        for (std::size_t i = 0; i + 1 < count; ++i) {
            auto next = test(i + 1);
            queue.cursors[i].top = static_cast<std::uint16_t>(push(i, tested) - 1);
            tested = next;
            if (i >= lag) queue.fetch(i - lag, stacks, memory);
        }
        queue.cursors[count - 1].top = static_cast<std::uint16_t>(push(count - 1, tested) - 1);
        for (std::size_t i = std::max(count - 1, lag) - lag; i < count; ++i) {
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
