// The one BVH builder: parallel, top-down, and the same tree for any number of threads.
#pragma once

#include <tbb/parallel_invoke.h>

#include <algorithm>
#include <bit>
#include <memory>
#include <span>
#include <vector>

#include <pluck/internal/huge_pages.hpp>

#include "core/build/binary_bvh.hpp"
#include "core/build/rules.hpp"
#include "core/runtime/arena.hpp"

namespace pluck::accel {

template <SplitRule Rule, LeafRule<Rule> Leaves>
class TopDownBuilder {
    using Group = typename Rule::Group;
    using V = decltype(Group::volume);
    using Node = BinaryNode<V>;

public:
    TopDownBuilder(Rule& rule, const Leaves& leaves)
        : rule_(rule),
          leaves_(leaves),
          root_(rule.root()),
          arena_(likely_nodes(root_) * sizeof(Node)) {}

    BinaryBvh<V> build() {
        const std::unique_ptr<Part> top = build_part(root_, 0);
        BinaryBvh<V> tree;
        tree.order = rule_.take_order();
        tree.depth = top->depth;
        tree.nodes = large_zeros<Node>(1 + top->descendants);
        place(*top, tree.nodes.data(), 0, 1);
        return tree;
    }

private:
    // Below this many primitives a task costs more than it spreads.
    static constexpr std::uint32_t task_size = 2048;

    // What one task built. Parts get their place in the node array only when all are done, so the
    // array does not depend on which finished first.
    struct Part {
        Node root;
        std::span<const Node> below;        // of a small part, indexed from zero
        std::unique_ptr<Part> left, right;  // of a large one
        std::uint32_t descendants = 0;
        int depth = 0;  // of its deepest leaf
    };

    std::size_t likely_nodes(const Group& group) const {
        return std::size_t{3} * group.range.size() / std::max<std::uint32_t>(leaves_.max_size, 1);
    }

    std::optional<Split<Group>> divide(const Group& group, int depth) {
        const std::uint32_t size = group.range.size();
        if (size <= 1) return std::nullopt;
        // With just enough levels left to reach single primitives by halving, halve.
        if (depth + static_cast<int>(std::bit_width(size - 1)) >= max_tree_depth) {
            if (size <= leaves_.max_size) return std::nullopt;
            return rule_.cut(group, group.range.begin + size / 2);
        }
        return leaves_.divide(rule_, group);
    }

    static Node leaf(const Group& group) {
        return {group.volume, group.range.begin, group.range.size(), Node::leaf_axis};
    }

    static Node inner(const Group& group, std::size_t first_child, int axis) {
        return {group.volume, static_cast<std::uint32_t>(first_child), 0,
                static_cast<std::uint32_t>(axis)};
    }

    Node build_serially(const Group& group, int depth, std::vector<Node>& nodes, int& deepest) {
        deepest = std::max(deepest, depth);
        const auto split = divide(group, depth);
        if (!split) return leaf(group);
        const std::size_t first = nodes.size();
        nodes.resize(first + 2);
        nodes[first] = build_serially(split->left, depth + 1, nodes, deepest);
        nodes[first + 1] = build_serially(split->right, depth + 1, nodes, deepest);
        return inner(group, first, split->axis);
    }

    std::unique_ptr<Part> build_part(const Group& group, int depth) {
        auto part = std::make_unique<Part>();
        if (group.range.size() < task_size) {
            std::vector<Node> below;
            below.reserve(likely_nodes(group));
            part->root = build_serially(group, depth, below, part->depth);
            part->below = arena_.copy(std::span<const Node>(below));
            part->descendants = static_cast<std::uint32_t>(part->below.size());
        } else if (const auto split = divide(group, depth)) {
            tbb::parallel_invoke([&] { part->left = build_part(split->left, depth + 1); },
                                 [&] { part->right = build_part(split->right, depth + 1); });
            part->root = inner(group, 0, split->axis);
            part->descendants = 2 + part->left->descendants + part->right->descendants;
            part->depth = std::max(part->left->depth, part->right->depth);
        } else {
            part->root = leaf(group);
            part->depth = depth;
        }
        return part;
    }

    static void place(const Part& part, Node* nodes, std::uint32_t root, std::uint32_t first) {
        const auto relocated = [first](Node node) {
            if (!node.is_leaf()) node.first += first;
            return node;
        };
        nodes[root] = relocated(part.root);
        if (!part.left) {
            Node* next = nodes + first;
            for (const Node& node : part.below) *next++ = relocated(node);
            return;
        }
        const std::uint32_t right_first = first + 2 + part.left->descendants;
        tbb::parallel_invoke([&] { place(*part.left, nodes, first, first + 2); },
                             [&] { place(*part.right, nodes, first + 1, right_first); });
    }

    Rule& rule_;
    const Leaves& leaves_;
    Group root_;
    Arena arena_;
};

/// Builds the tree that the two rules describe. With no primitives it is one empty leaf.
template <SplitRule Rule, LeafRule<Rule> Leaves>
auto build_top_down(Rule& rule, const Leaves& leaves) {
    return TopDownBuilder<Rule, Leaves>(rule, leaves).build();
}

}  // namespace pluck::accel
