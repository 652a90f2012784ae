// The one collapse of a binary BVH to eight-wide nodes.
//
// It finds the grouping of least total weight by dynamic programming, after Ylitie, Karras and
// Laine, "Efficient Incoherent Ray Traversal on GPUs Through Compressed Wide BVHs" (2017).
#pragma once

#include <tbb/parallel_invoke.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include <pluck/internal/huge_pages.hpp>

#include "core/build/binary_bvh.hpp"

namespace pluck::accel {

inline constexpr int wide_width = 8;

/// Which binary nodes become wide nodes and leaves. A layout fills in its own volumes from it.
struct WidePlan {
    struct Child {
        std::uint32_t binary;  ///< The binary node that it stands for.
        std::uint32_t index;   ///< Its place in `leaves` if that is a leaf, else in `nodes`.
    };
    struct Node {
        std::uint32_t binary = 0;
        int count = 0;
        std::array<Child, wide_width> children{};  ///< From left to right.
    };

    /// The root comes first, even if it holds just one leaf. Siblings are adjacent.
    std::vector<Node> nodes;
    /// The binary leaves, depth first. Siblings are adjacent.
    std::vector<std::uint32_t> leaves;
    /// Wide nodes on the longest path from the root.
    int depth = 0;
};

template <Volume V, class Weight>
class Collapser {
public:
    Collapser(const BinaryBvh<V>& tree, const Weight& weight)
        : nodes_(tree.nodes),
          weight_(weight),
          shares_(large_zeros<std::uint32_t>(tree.nodes.size())) {}

    WidePlan plan() && {
        solve(0, 0);
        plan_.leaves.reserve(nodes_.size() / 2 + 1);
        plan_.nodes.reserve(nodes_.size() / 8 + 1);
        plan_.nodes.emplace_back();
        emit(0, 1);
        return std::move(plan_);
    }

private:
    // Entry k: the least weight of the wide nodes under a subtree that may fill k slots.
    using Costs = std::array<float, wide_width>;

    Costs solve(std::uint32_t index, int depth) {
        constexpr int parallel_levels = 6;
        const BinaryNode<V>& node = nodes_[index];
        if (node.is_leaf()) return {};
        // The commonest case, in which nearly all of `combine` folds to constants.
        if (nodes_[node.first].is_leaf() && nodes_[node.first + 1].is_leaf()) {
            return combine(index, {}, {});
        }
        Costs left, right;
        const auto solve_left = [&] { left = solve(node.first, depth + 1); };
        const auto solve_right = [&] { right = solve(node.first + 1, depth + 1); };
        if (depth < parallel_levels && nodes_.size() > 4096) {
            tbb::parallel_invoke(solve_left, solve_right);
        } else {
            solve_left();
            solve_right();
        }
        return combine(index, left, right);
    }

    [[gnu::always_inline]] Costs combine(std::uint32_t index, const Costs& left,
                                         const Costs& right) {
        // Costs are not negative, so they order as integers, and three low bits can carry the left
        // child's share of the slots through a branch-free minimum.
        const auto best_sharing = [&](int slots) {
            std::uint32_t best = ~0u;
#pragma GCC unroll 8
            for (int share = 1; share < slots; ++share) {
                const auto cost = std::bit_cast<std::uint32_t>(left[share] + right[slots - share]);
                best = std::min(best, (cost & ~7u) | static_cast<std::uint32_t>(share));
            }
            return best;
        };
        const std::uint32_t as_node = best_sharing(wide_width);
        Costs costs{};
        costs[1] =
            std::bit_cast<float>(as_node) + static_cast<float>(weight_(nodes_[index].volume));
        // One step dearer than opening it at the same cost, so that ties give fewer nodes.
        const std::uint32_t closed = (std::bit_cast<std::uint32_t>(costs[1]) | 7u) + 1;
        std::uint32_t shares = (as_node & 7) << 3 * wide_width;
#pragma GCC unroll 8
        for (int slots = 2; slots < wide_width; ++slots) {
            const std::uint32_t best = std::min(best_sharing(slots), closed);
            costs[slots] = std::bit_cast<float>(best & ~7u);
            shares |= (best & 7) << 3 * slots;
        }
        shares_[index] = shares;
        return costs;
    }

    void gather(std::uint32_t index, int slots, WidePlan::Node& wide) const {
        const int share = static_cast<int>(shares_[index] >> 3 * slots & 7);
        if (share == 0) {
            wide.children[wide.count++].binary = index;
            return;
        }
        gather(nodes_[index].first, share, wide);
        gather(nodes_[index].first + 1, slots - share, wide);
    }

    void emit(std::size_t index, int depth) {
        plan_.depth = std::max(plan_.depth, depth);
        WidePlan::Node wide = plan_.nodes[index];
        gather(wide.binary, wide_width, wide);
        const std::size_t first_inner = plan_.nodes.size();
        for (int i = 0; i < wide.count; ++i) {
            WidePlan::Child& child = wide.children[i];
            if (nodes_[child.binary].is_leaf()) {
                child.index = static_cast<std::uint32_t>(plan_.leaves.size());
                plan_.leaves.push_back(child.binary);
            } else {
                child.index = static_cast<std::uint32_t>(plan_.nodes.size());
                plan_.nodes.push_back({child.binary});
            }
        }
        plan_.nodes[index] = wide;
        const std::size_t end_inner = plan_.nodes.size();
        for (std::size_t inner = first_inner; inner < end_inner; ++inner) emit(inner, depth + 1);
    }

    const std::vector<BinaryNode<V>>& nodes_;
    const Weight& weight_;
    // Three bits for each number of slots: how many go to the left child, or 0 to stay one child.
    std::vector<std::uint32_t> shares_;
    WidePlan plan_;
};

/// `weight(volume)` is the likelihood that a traversal opens a node, up to a factor: surface area,
/// say. It must not be negative, and its sum over the tree must fit a float.
template <Volume V, class Weight>
WidePlan collapse(const BinaryBvh<V>& tree, const Weight& weight) {
    return Collapser<V, Weight>(tree, weight).plan();
}

}  // namespace pluck::accel
