// The traversal of a large batch, in which many rays meet the same nodes.
//
// Even unrelated rays of one batch share most of their steps: the top of the tree, the large
// triangles, and the parts near where they start or end. So the rays of an octant go down the tree
// together, depth first, and each node or leaf is tested once against the list of all that meet it,
// with a ray in each lane. This is stream filtering, after Gribble and Ramani (2008).
#if defined(PLUCK_RAYS_WIDE_LIST_TRAVERSAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_LIST_TRAVERSAL_INL
#undef PLUCK_RAYS_WIDE_LIST_TRAVERSAL_INL
#else
#define PLUCK_RAYS_WIDE_LIST_TRAVERSAL_INL
#endif

#include <algorithm>
#include <bit>
#include <span>
#include <utility>
#include <vector>

#include "rays/wide/traversal/list_leaf_inl.hpp"
#include "rays/wide/traversal/list_node_inl.hpp"
#include "rays/wide/traversal/octant_sort_inl.hpp"
#include "rays/wide/traversal/pair_passes_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// Fewer share too little to repay sorting them.
inline constexpr std::size_t least_rays_for_lists = 1024;

/// For a tree without instances.
template <Goal goal, class Layout>
class ListTraversal {
public:
    ListTraversal(const WideBvh<Layout>& tree, const Chunk<goal>& chunk)
        : table_(chunk),
          pairs_(tree, table_),
          tree_(tree),
          rays_(chunk.rays.data()),
          room_(room_for_a_ray * (chunk.rays.size() + ray_lanes)),
          lists_(make_pages<ListEntry>(room_)) {}

    /// Traces the rays with these `numbers` as far as that pays, and leaves the others there.
    HWY_NOINLINE void trace(std::vector<RayNumber>& numbers) {
        const OctantSort sorted(rays_, numbers);
        numbers.clear();
        for (const int octant : sorted.largest_first()) {
            const std::span<const RayNumber> some = sorted.rays_in(octant);
            if (some.size() < least_octant || !pays() ||
                !traverse(octant, list_at_root(some, numbers))) {
                numbers.insert(numbers.end(), some.begin(), some.end());
            }
        }
    }

private:
    static constexpr IntTag di{};

    static constexpr std::size_t least_octant = 64;

    /// Entries for a dozen levels at least, and little enough that the allocator reuses it.
    static constexpr std::size_t room_for_a_ray = 12 * wide_width;

    /// The rays that meet a node or a leaf.
    struct List {
        ListEntry* entries;
        std::uint32_t size;
        Ref ref;
    };

    /// Whether the octants so far have gone faster than in a stream. A step in a list costs half as
    /// much, but pairs put off their hits and so take steps that a stream would not. That shows as
    /// many pairs, or as rays that hit far more than once.
    bool pays() const {
        constexpr std::size_t most_pairs_in_100 = goal == Goal::nearest_hit ? 70 : 50;
        return 100 * pairs_.steps() <= most_pairs_in_100 * steps_ &&
               2 * table_.later_hits() <= 3 * table_.first_hits();
    }

    /// Beyond these, to start the octant again in a stream is better than to finish it.
    std::size_t most_pair_steps() const { return 3 * steps_; }

    /// Sets the rays up, and adds those that are not ordinary to `others`.
    HWY_NOINLINE List list_at_root(std::span<const RayNumber> numbers,
                                   std::vector<RayNumber>& others) {
        std::size_t size = 0;
        for (std::size_t i = 0; i < numbers.size(); i += ray_lanes) {
            const RayNumber* const some = &numbers[i];
            for (std::size_t k = 0; k < ray_lanes; ++k)
                __builtin_prefetch(rays_ + some[k + OctantSort::lookahead]);
            const std::size_t count = std::min(ray_lanes, numbers.size() - i);
            auto [entries, ordinary] = table_.add(some, count);
            const auto real = hn::FirstN(di, count);
            size += append(di, entries, hn::And(ordinary, real), &lists_[size]);
            for (auto odd = mask_bits(di, hn::AndNot(ordinary, real)); odd != 0; odd &= odd - 1) {
                others.push_back(some[std::countr_zero(odd)]);
            }
        }
        return {lists_.get(), static_cast<std::uint32_t>(size), tree_.root};
    }

    /// Returns false if it gives up.
    HWY_NOINLINE bool traverse(int octant, List root) {
        const TreeMemory memory(tree_);
        pairs_.begin(octant);
        std::array<List, max_stack_size> stack;
        List* top = stack.data();
        *top++ = root;
        while (top != stack.data()) {
            const List list = *--top;
            if (is_short(list) || !has_room(list)) {
                if (!pairs_.add(list.ref, {list.entries, list.size}, most_pair_steps()))
                    return false;
                continue;
            }
            steps_ += list.size;
            if (list.ref & node_bit) {
                top = open(memory.node(list.ref), octant, list, top);
            } else {
                VertexLeaf scratch;
                test_list(padded(culled(list)), table_,
                          leaf_at(tree_, memory, list.ref, sole_placement, scratch));
            }
        }
        return pairs_.finish(most_pair_steps());
    }

    /// Below these sizes, idle lanes and the branches around a list cost more than it saves.
    static HWY_INLINE bool is_short(const List& list) {
        return list.size < (list.ref & node_bit ? 16 : 10);
    }

    /// For the list, and one as long for each child.
    HWY_INLINE bool has_room(const List& list) const {
        const auto used = static_cast<std::size_t>(list.entries - lists_.get());
        return used + (1 + wide_width) * (list.size + ray_lanes) <= room_;
    }

    /// Drops the rays that no longer reach the list's box. That pays at a leaf, and not at a node.
    HWY_INLINE List culled(List list) const {
        const std::size_t size = std::exchange(list.size, 0);
        for (std::size_t i = 0; i < size; i += ray_lanes) {
            const Ints entries = hn::LoadU(di, list.entries + i);
            list.size += append(di, entries, table_.reach(entries, real_lanes(di, size - i)),
                                list.entries + list.size);
        }
        return list;
    }

    /// Points the spare lanes at the table's first ray.
    static HWY_INLINE std::span<const ListEntry> padded(const List& list) {
        hn::StoreU(hn::Zero(di), di, list.entries + list.size);
        return {list.entries, list.size};
    }

    /// Pushes the lists of a node's children, nearest on top. They lie after its own in that order,
    /// so all beyond the list on top is always free.
    HWY_INLINE List* open(const typename Layout::Node& node, int octant, const List& list,
                          List* top) {
        const std::uint32_t order = goal == Goal::any_hit ? stored_order : node.orders[octant];
        const auto child_at = [&](std::size_t i) { return order >> 3 * i & 7; };
        const auto begin_at = [&](std::size_t i) {
            return list.entries + (i + 1) * (list.size + ray_lanes);
        };
        std::array<ListEntry*, wide_width> ends;
        HWY_UNROLL(8)
        for (std::size_t i = 0; i < wide_width; ++i) ends[child_at(i)] = begin_at(i);
        distribute<goal>(padded(list), table_.rays(), FacingPlanes(node, octant), ends);
        HWY_UNROLL(8)
        for (std::size_t i = 0; i < wide_width; ++i) {
            const auto size = static_cast<std::uint32_t>(ends[child_at(i)] - begin_at(i));
            const Ref child = node.children[child_at(i)];
            *top = {begin_at(i), size, child};
            top += size != 0;
            // For an empty list this fetches the start of the block instead, without a branch.
            TreeMemory(tree_).prefetch(child & -Ref{size != 0});
        }
        return top;
    }

    RayTable<goal> table_;
    PairPasses<goal, Layout> pairs_;
    const WideBvh<Layout>& tree_;
    const Ray* rays_;
    std::size_t room_;
    Pages<ListEntry> lists_;
    std::size_t steps_ = 0;  ///< Of rays in lists, through nodes and leaves.
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
