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
        const double limit = widened(reach);
        return any_root_pair([&](NodePair roots) {
            return widest_gap(roots) <= limit && descend(roots, limit, visit);
        });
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
                visit(a_[pair[0]].first, b_[pair[1]].first);
            } else {
                for (const NodePair child : open(pair)) push(child);
            }
        }
    }

private:
    using NodePair = std::array<std::uint32_t, 2>;

    // Allows for the rounding of gaps here, and of distances between triangles.
    static double widened(double reach) { return reach * (1 + 0x1p-40); }

    // Any two boxes of one tree lie under the two children of just one node.
    template <class Search>
    bool any_root_pair(const Search& search) const {
        if (!one_tree_) return !a_.empty() && !b_.empty() && search({0, 0});
        return std::ranges::any_of(a_, [&](const TopLevelBvh::Node& node) {
            return !node.is_leaf() && search({node.first, node.first + 1});
        });
    }

    // Tests both children before either is entered, so that neither test waits for a branch.
    template <class Visit>
    bool descend(NodePair pair, double limit, const Visit& visit) const {
        while (!are_leaves(pair)) {
            const auto [left, right] = open(pair);
            const bool near_left = widest_gap(left) <= limit,
                       near_right = widest_gap(right) <= limit;
            const int near = near_left + near_right;
            if (near == 0) return false;
            if (near == 2 && descend(left, limit, visit)) return true;
            pair = {left[0] + near_right * (right[0] - left[0]),
                    left[1] + near_right * (right[1] - left[1])};
        }
        return (limit == 0 || distance(pair) <= limit) &&
               visit(a_[pair[0]].first, b_[pair[1]].first);
    }

    // Along each axis; negative where the boxes overlap.
    Vec3d gaps(NodePair pair) const {
        const Box3d &a = a_[pair[0]].volume, &b = b_[pair[1]].volume;
        return max(a.lower - b.upper, b.lower - a.upper);
    }

    double widest_gap(NodePair pair) const { return max_component(gaps(pair)); }
    double distance(NodePair pair) const { return length(max(gaps(pair), Vec3d{})); }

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
