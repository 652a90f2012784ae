// Takes over the lists that are too short to fill vectors. Each of their rays goes on as a pair
// with the node or leaf that it meets. Pairs from all over the tree wait together, and a pass gives
// many of them one step, with no branch on the data.
#if defined(PLUCK_RAYS_WIDE_PAIR_PASSES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_PAIR_PASSES_INL
#undef PLUCK_RAYS_WIDE_PAIR_PASSES_INL
#else
#define PLUCK_RAYS_WIDE_PAIR_PASSES_INL
#endif

#include <algorithm>
#include <array>
#include <span>

#include "rays/wide/traversal/leaf_pass_inl.hpp"
#include "rays/wide/traversal/list_rays_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// A stack of pairs, in memory that is not its own. Whole vectors are written past its end.
struct Pairs {
    ListEntry* entries = nullptr;
    std::int32_t* refs = nullptr;
    std::size_t size = 0;

    template <class D>
    HWY_INLINE void push(D d, hn::Vec<D> more_entries, hn::Vec<D> more_refs, hn::Mask<D> chosen) {
        const std::size_t end = size;
        append(d, more_entries, chosen, entries + end);
        size = end + append(d, more_refs, chosen, refs + end);
    }

    Ref ref(std::size_t i) const { return static_cast<Ref>(refs[i]); }
};

template <std::size_t capacity>
struct PairBuffer {
    std::array<std::int32_t, capacity + ray_lanes> entries, refs;

    Pairs empty() { return {entries.data(), refs.data()}; }
};

template <Goal goal, class Layout>
class PairPasses {
public:
    PairPasses(const WideBvh<Layout>& tree, RayTable<goal>& table) : tree_(tree), table_(table) {
        // A pass takes the newest pairs, so each level of the tree leaves at most one's children.
        const std::size_t capacity = most_children * static_cast<std::size_t>(tree.stats.depth + 1);
        memory_ = make_pages<std::int32_t>(4 * capacity);
        nodes_ = {&memory_[0], &memory_[capacity]};
        leaves_ = {&memory_[2 * capacity], &memory_[3 * capacity]};
    }

    /// The pairs that have been tested.
    std::size_t steps() const { return steps_; }

    /// Forgets any pairs that wait. Those that are added from now on are of this octant.
    void begin(int octant) {
        nodes_.size = leaves_.size = 0;
        octant_ = octant;
    }

    /// The `list` can be read as whole vectors. Returns false if it gives up, beyond `most_steps`.
    HWY_INLINE bool add(Ref ref, std::span<const ListEntry> list, std::size_t most_steps) {
        Pairs& pairs = *std::array{&leaves_, &nodes_}[ref & node_bit];
        for (std::size_t i = 0; i < list.size(); i += ray_lanes) {
            const std::size_t end = pairs.size;
            hn::StoreU(hn::LoadU(di, &list[i]), di, pairs.entries + end);
            hn::StoreU(hn::Set(di, static_cast<std::int32_t>(ref)), di, pairs.refs + end);
            pairs.size = end + std::min(ray_lanes, list.size() - i);
            if (pairs.size >= full && !run_until_below(full, most_steps)) return false;
        }
        return steps_ <= most_steps;
    }

    /// The same for all the pairs that wait. So near the end, it goes a few dozen passes further.
    bool finish(std::size_t most_steps) { return run_until_below(1, most_steps + 32 * pass_size); }

private:
    using Node = typename Layout::Node;
    using ChildInts = hn::RebindToSigned<ChildTag>;

    static constexpr IntTag di{};
    static constexpr std::size_t pass_size = 128, full = pass_size - ray_lanes;
    static constexpr std::size_t most_children = wide_width * pass_size;

    /// Pairs are in no order of distance, so without a limit one ray might meet all the leaves
    /// along it from the far end.
    HWY_NOINLINE bool run_until_below(std::size_t size, std::size_t most_steps) {
        while (nodes_.size >= size || leaves_.size >= size) {
            if (steps_ > most_steps) return false;
            if (leaves_.size >= full || nodes_.size < size) {
                leaf_pass();
            } else {
                node_pass();
            }
        }
        return true;
    }

    /// Pops the pairs for a pass, and returns those that no hit has cut short.
    HWY_INLINE Pairs take(Pairs& from) {
        const std::size_t end = from.size, begin = end - std::min(end, pass_size);
        from.size = begin;
        Pairs taken = taken_.empty();
        for (std::size_t i = begin; i < end; i += ray_lanes) {
            const Ints entries = hn::LoadU(di, from.entries + i);
            taken.push(di, entries, hn::LoadU(di, from.refs + i),
                       table_.reach(entries, real_lanes(di, end - i)));
        }
        steps_ += taken.size;
        return taken;
    }

    struct Tested {
        hn::Vec<ChildInts> entries;
        hn::Mask<ChildInts> hit;
        const Node* node;
    };

    static HWY_INLINE Tested test(ListEntry entry, ListedRay* table, const Node& node,
                                  std::array<std::uint32_t, 3> near_plane) {
        const ChildTag d;
        ListedRay& ray = ray_of(entry, table);
        auto spans =
            box_spans(node, slabs_from<Node>(hn::LoadDup128(d, ray.inverse.data()),
                                             hn::LoadDup128(d, ray.offset.data()), near_plane,
                                             hn::Set(d, ray.t_min()), ray.t_max(), 0));
        const auto entries = hn::Set(ChildInts(), entry);
        return {goal == Goal::any_hit ? entries : with_distances(entries, spans.entry),
                hn::RebindMask(ChildInts(), spans.hit()), &node};
    }

    static HWY_INLINE void push(const Tested& tested, Pairs& met) {
        const ChildInts d;
        const auto children =
            hn::Load(hn::RebindToUnsigned<ChildTag>(), tested.node->children.data());
        if constexpr (goal == Goal::any_hit) {
            hn::StoreU(tested.entries, d, met.entries + met.size);  // they are all the same
            met.size += append(d, hn::BitCast(d, children), tested.hit, met.refs + met.size);
        } else {
            met.push(d, tested.entries, hn::BitCast(d, children), tested.hit);
        }
    }

    /// A pipeline, as in a stream: one pair is tested while the one before it pushes its children,
    /// and a child that was found earlier is prefetched.
    HWY_NOINLINE void node_pass() {
        const Pairs taken = take(nodes_);
        if (taken.size == 0) return;
        const TreeMemory memory(tree_);
        ListedRay* const table = table_.rays();
        const auto near = [&](int axis) { return plane_byte<Node>(axis, octant_ >> axis & 1); };
        std::array near_plane{near(0), near(1), near(2)};

        PairBuffer<most_children> buffer;
        Pairs met = buffer.empty();
        buffer.refs[0] = 0;
        std::size_t fetched = 0, stored = 0, nearly_stored = 0;
        Tested tested = test(taken.entries[0], table, memory.node(taken.ref(0)), near_plane);
        for (std::size_t i = 1; i < taken.size; ++i) {
            Tested next = test(taken.entries[i], table, memory.node(taken.ref(i)), near_plane);
            memory.prefetch(met.ref(fetched));
            fetched += fetched + 1 < stored;
            stored = std::exchange(nearly_stored, met.size);
            push(tested, met);
            tested = next;
        }
        push(tested, met);
        for (; fetched < met.size; ++fetched) memory.prefetch(met.ref(fetched));
        sort_by_kind(met);
    }

    HWY_INLINE void sort_by_kind(const Pairs& met) {
        Pairs nodes = nodes_, leaves = leaves_;
        for (std::size_t i = 0; i < met.size; i += ray_lanes) {
            const Ints entries = hn::LoadU(di, met.entries + i), refs = hn::LoadU(di, met.refs + i);
            const auto real = real_lanes(di, met.size - i);
            const auto is_node = hn::TestBit(refs, hn::Set(di, node_bit));
            nodes.push(di, entries, refs, hn::And(is_node, real));
            leaves.push(di, entries, refs, hn::AndNot(is_node, real));
        }
        nodes_.size = nodes.size;
        leaves_.size = leaves.size;
    }

    HWY_NOINLINE void leaf_pass() {
        const Pairs taken = take(leaves_);
        const TreeMemory memory(tree_);
        ListedRay* const table = table_.rays();
        LeafPass<ListedRay, pass_size> pass;
        for (std::size_t i = 0; i < taken.size; ++i) {
            pass.states[i] = &ray_of(taken.entries[i], table);
            pass.leaves[i] = &leaf_at(tree_, memory, taken.ref(i), sole_placement,
                                      scratch_[i % scratch_.size()]);
        }
        for (const std::uint32_t lane : pass.test(taken.size, false)) {
            table_.offer(taken.entries[lane / simd_leaf_size], pass.hits.t[lane], pass.hits.u[lane],
                         pass.hits.v[lane], pass.id(lane));
        }
    }

    LeafScratch<Layout, pass_size> scratch_;
    PairBuffer<pass_size> taken_;
    const WideBvh<Layout>& tree_;
    RayTable<goal>& table_;
    Pages<std::int32_t> memory_;
    Pairs nodes_, leaves_;
    std::size_t steps_ = 0;
    int octant_ = 0;
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
