// Finding the pairs of boxes that lie near each other, in one top-level BVH or between two.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <queue>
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
        const double square_reach = square_limit(reach);
        return any_root_pair([&](NodePair roots) { return descend(roots, square_reach, visit); });
    }

    /// Visits pairs, the nearest boxes first, while they are within `reach`, which `visit` lowers.
    template <class Visit>
    void visit_nearest_first(const double& reach, const Visit& visit) const {
        using Entry = std::pair<double, NodePair>;
        std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
        const auto push = [&](NodePair pair) {
            const double square = square_gap(pair);
            if (square <= square_limit(reach)) queue.emplace(square, pair);
            return false;
        };
        any_root_pair(push);
        while (!queue.empty() && queue.top().first <= square_limit(reach)) {
            const NodePair pair = queue.top().second;
            queue.pop();
            if (are_leaves(pair)) {
                visit(a_[pair[0]].first, b_[pair[1]].first);
            } else {
                for (const NodePair child : open(pair)) push(child);
            }
        }
    }

private:
    using NodePair = std::array<std::uint32_t, 2>;

    // Allows for the rounding of gaps here, and of distances between triangles.
    static double square_limit(double reach) { return reach * reach * (1 + 0x1p-40); }

    // Any two boxes of one tree lie under the two children of just one node.
    template <class Search>
    bool any_root_pair(const Search& search) const {
        if (!one_tree_) return !a_.empty() && !b_.empty() && search({0, 0});
        return std::ranges::any_of(a_, [&](const TopLevelBvh::Node& node) {
            return !node.is_leaf() && search({node.first, node.first + 1});
        });
    }

    template <class Visit>
    bool descend(NodePair pair, double square_reach, const Visit& visit) const {
        if (square_gap(pair) > square_reach) return false;
        if (are_leaves(pair)) return visit(a_[pair[0]].first, b_[pair[1]].first);
        const auto [left, right] = open(pair);
        return descend(left, square_reach, visit) || descend(right, square_reach, visit);
    }

    double square_gap(NodePair pair) const {
        const Box3d &a = a_[pair[0]].volume, &b = b_[pair[1]].volume;
        const Vec3d gaps = max(max(a.lower - b.upper, b.lower - a.upper), Vec3d{});
        return dot(gaps, gaps);
    }

    bool are_leaves(NodePair pair) const { return a_[pair[0]].is_leaf() && b_[pair[1]].is_leaf(); }

    // The children of the larger node, each with the other node.
    std::array<NodePair, 2> open(NodePair pair) const {
        const TopLevelBvh::Node &a = a_[pair[0]], &b = b_[pair[1]];
        const Vec3d excess = a.volume.size() - b.volume.size();
        if (b.is_leaf() || (!a.is_leaf() && excess.x + excess.y + excess.z > 0)) {
            return {{{a.first, pair[1]}, {a.first + 1, pair[1]}}};
        }
        return {{{pair[0], b.first}, {pair[0], b.first + 1}}};
    }

    std::span<const TopLevelBvh::Node> a_, b_;
    bool one_tree_ = false;
};

}  // namespace pluck::accel
