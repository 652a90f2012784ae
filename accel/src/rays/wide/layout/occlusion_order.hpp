// The order in which a node stores its children.
//
// A search for the nearest hit has an order for each octant, so the stored one is free to suit a
// search for any hit, which takes the last child first. Large triangles are the likeliest to block
// a ray and the quickest to reach, so children are stored by their box's area for each leaf in it.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/build/box_bvh.hpp"
#include "core/build/collapse.hpp"
#include "core/geometry/box_area.hpp"

namespace pluck::accel {

/// Where each child of a `WidePlan::Node` is stored. Unused ones keep their places at the end.
using ChildSlots = std::array<std::uint32_t, wide_width>;

class OcclusionOrder {
public:
    OcclusionOrder(const BoxBvh& tree, const WidePlan& plan)
        : tree_(tree), plan_(plan), leaves_under_(plan.nodes.size()) {
        for (std::size_t index = plan.nodes.size(); index-- > 0;) {  // children follow parents
            const WidePlan::Node& node = plan.nodes[index];
            std::uint32_t sum = 0;
            for (int i = 0; i < node.count; ++i) sum += leaves_in(node.children[i]);
            leaves_under_[index] = sum;
        }
    }

    ChildSlots slots(const WidePlan::Node& node) const {
        // Areas order as integers, and a child's number in the low bits leaves no ties.
        constexpr std::int32_t number_bits = wide_width - 1, unused = 0x7FFFFFFF;
        std::array<std::int32_t, wide_width> keys;
        for (int i = 0; i < wide_width; ++i) {
            const std::int32_t key =
                i < node.count ? std::bit_cast<std::int32_t>(area_per_leaf(node.children[i]))
                               : unused;
            keys[i] = (key & ~number_bits) | i;
        }
        ChildSlots ranks{};
        for (const std::int32_t other : keys) {
            for (int i = 0; i < wide_width; ++i) ranks[i] += other < keys[i];
        }
        return ranks;
    }

private:
    std::uint32_t leaves_in(WidePlan::Child child) const {
        // Asks the plan, which is read in order, rather than the far larger binary tree. There
        // are no fewer leaves than nodes.
        const bool is_leaf = plan_.leaves[child.index] == child.binary;
        return is_leaf ? 1 : leaves_under_[child.index];
    }

    float area_per_leaf(WidePlan::Child child) const {
        return static_cast<float>(surface_area(tree_.nodes[child.binary].volume)) /
               static_cast<float>(leaves_in(child));
    }

    const BoxBvh& tree_;
    const WidePlan& plan_;
    std::vector<std::uint32_t> leaves_under_;
};

}  // namespace pluck::accel
