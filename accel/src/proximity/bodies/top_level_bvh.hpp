// A BVH over boxes that move.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <pluck/accel/box.hpp>

namespace pluck::accel {

/// Binary, with one box to a leaf, and in doubles so that it prunes as well anywhere. A box has
/// some size along every axis, or is empty for good and then is left out.
class TopLevelBvh {
public:
    struct alignas(64) Node {
        Box3d volume;
        /// The sum of its sides, which says which of two nodes to open. Zero for a leaf.
        double size = 0;
        /// The first of two adjacent children, or the index of a leaf's box.
        std::uint32_t first = 0;

        bool is_leaf() const { return size == 0; }
    };

    explicit TopLevelBvh(std::span<const Box3d> boxes);

    /// The root comes first. None if all boxes are empty.
    std::span<const Node> nodes() const { return nodes_; }

    /// Changes one box, and refits the nodes above it.
    void move(std::uint32_t index, const Box3d& box);

    /// Changes one box. The tree is unusable until `refit`.
    void set_box(std::uint32_t index, const Box3d& box) {
        if (leaf_of_[index] != none) nodes_[leaf_of_[index]].volume = box;
    }
    void refit();

private:
    static constexpr std::uint32_t none = ~0u;

    // What only updates need of a node.
    struct Upkeep {
        double built_size = 0;
        std::uint32_t parent = none;
        std::uint32_t wear = 0;
    };

    void refit_node(std::uint32_t index);
    void rebuild_if_worn();

    std::vector<Node> nodes_;
    std::vector<Upkeep> upkeep_;
    std::vector<std::uint32_t> leaf_of_;
    std::uint64_t wear_ = 0;  // the sum over the nodes
};

}  // namespace pluck::accel
