// Finding the pairs of boxes that lie near each other, in one top-level BVH or between two.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <queue>
#include <span>
#include <utility>
#include <vector>

#include "proximity/bodies/top_level_bvh.hpp"

namespace pluck::accel {

/// A visitor is given the indices of two boxes. In one tree, each pair comes once, in either order.
class BroadPhase {
public:
    explicit BroadPhase(const TopLevelBvh& tree) : BroadPhase(tree, tree) { one_tree_ = true; }
    BroadPhase(const TopLevelBvh& a, const TopLevelBvh& b) : a_(a.nodes()), b_(b.nodes()) {}

    /// Visits the pairs that are no further than `reach` apart, until `visit` returns true. Returns
    /// whether it did.
    template <class Visit>
    bool find_within(double reach, const Visit& visit) const {
        const double limit = widened(reach);
        Batch roots;
        Counts counts;
        const auto flush = [&] { return descend(roots, std::exchange(counts, {}), limit, visit); };
        const auto add_root = [&](NodePair pair) {
            add_if_within(pair, limit, roots, counts);
            return counts.inner + counts.leaves == batch_size && flush();
        };
        return any_root_pair(add_root) || flush();
    }

    /// Visits pairs, the nearest boxes first, while they are within `reach`, which `visit` lowers.
    template <class Visit>
    void visit_nearest_first(const double& reach, const Visit& visit) const {
        using Entry = std::pair<double, NodePair>;
        std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
        const auto push = [&](NodePair pair) {
            const double gap = distance(pair);
            if (gap <= widened(reach)) queue.emplace(gap, pair);
            return false;
        };
        any_root_pair(push);
        while (!queue.empty() && queue.top().first <= widened(reach)) {
            const NodePair pair = queue.top().second;
            queue.pop();
            if (are_leaves(pair)) {
                visit(node_a(pair).first, node_b(pair).first);
            } else {
                for (const NodePair child : open(pair)) push(child);
            }
        }
    }

private:
    // One word, so that it is stored as it is loaded: a load of two fresh stores would stall.
    enum class NodePair : std::uint64_t {};

    static NodePair pair_of(std::uint32_t a, std::uint32_t b) {
        return NodePair{std::uint64_t{b} << 32 | a};
    }
    static std::uint32_t index_a(NodePair pair) { return static_cast<std::uint32_t>(pair); }
    static std::uint32_t index_b(NodePair pair) { return static_cast<std::uint64_t>(pair) >> 32; }
    const TopLevelBvh::Node& node_a(NodePair pair) const { return a_[index_a(pair)]; }
    const TopLevelBvh::Node& node_b(NodePair pair) const { return b_[index_b(pair)]; }

    static constexpr std::uint32_t batch_size = 32;

    // Room for the children of `batch_size` pairs.
    struct Batch {
        std::array<NodePair, std::size_t{2} * batch_size> inner, leaves;
    };

    // Apart from their batch, so that they can stay in registers.
    struct Counts {
        std::uint32_t inner = 0, leaves = 0;
    };

    // Allows for the rounding of gaps here, and of distances between triangles.
    static double widened(double reach) { return reach * (1 + 0x1p-40); }

    // Any two boxes of one tree lie under the two children of just one node.
    template <class Search>
    bool any_root_pair(const Search& search) const {
        if (!one_tree_) return !a_.empty() && !b_.empty() && search(pair_of(0, 0));
        return std::ranges::any_of(a_, [&](const TopLevelBvh::Node& node) {
            return !node.is_leaf() && search(pair_of(node.first, node.first + 1));
        });
    }

    // Pairs are opened a level at a time, with no branch that depends on them, since a depth-first
    // search would guess wrong at every other node.
    template <class Visit>
    bool descend(const Batch& batch, Counts counts, double limit, const Visit& visit) const {
        for (const NodePair pair : std::span(batch.leaves.data(), counts.leaves)) {
            const bool near = limit == 0 || distance(pair) <= limit;
            if (near && visit(node_a(pair).first, node_b(pair).first)) return true;
        }
        for (std::uint32_t first = 0; first < counts.inner; first += batch_size) {
            Batch children;
            Counts added;
            for (std::uint32_t i = first; i < std::min(first + batch_size, counts.inner); ++i) {
                const auto [left, right] = open(batch.inner[i]);
                add_if_within(left, limit, children, added);
                add_if_within(right, limit, children, added);
            }
            if (descend(children, added, limit, visit)) return true;
        }
        return false;
    }

    [[gnu::always_inline]] void add_if_within(NodePair pair, double limit, Batch& batch,
                                              Counts& counts) const {
        const std::uint32_t near = max_component(gaps(pair)) <= limit, leaves = are_leaves(pair);
        batch.inner[counts.inner] = batch.leaves[counts.leaves] = pair;
        counts.inner += near & ~leaves;
        counts.leaves += near & leaves;
    }

    // Along each axis; negative where the boxes overlap.
    Vec3d gaps(NodePair pair) const {
        const Box3d &a = node_a(pair).volume, &b = node_b(pair).volume;
        return max(a.lower - b.upper, b.lower - a.upper);
    }

    double distance(NodePair pair) const { return length(max(gaps(pair), Vec3d{})); }

    bool are_leaves(NodePair pair) const { return node_a(pair).size + node_b(pair).size <= 0; }

    // The children of the larger node, each with the other node.
    [[gnu::always_inline]] std::array<NodePair, 2> open(NodePair pair) const {
        const TopLevelBvh::Node &a = node_a(pair), &b = node_b(pair);
        const std::uint32_t in_a = a.size > b.size;
        const std::uint32_t i = index_a(pair) + in_a * (a.first - index_a(pair));
        const std::uint32_t j = b.first + in_a * (index_b(pair) - b.first);
        return {pair_of(i, j), pair_of(i + in_a, j + 1 - in_a)};
    }

    std::span<const TopLevelBvh::Node> a_, b_;
    bool one_tree_ = false;
};

}  // namespace pluck::accel
