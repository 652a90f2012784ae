// The top of a binary BVH, copied with links to parents so that it can be rearranged.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/build/box_bvh.hpp"
#include "core/simd/simd_box.hpp"

namespace pluck::accel {

class Treelet {
public:
    static constexpr int none = -1;

    struct Node {
        SimdBox box;
        float area;
        int parent;
        std::array<int, 2> children{none, none};  ///< None where the rest stays in the tree.
        BinaryNode<Box3f> source;
        int source_depth;  ///< Below the top.
        bool refitted = false;

        bool is_open() const { return children[0] != none; }
    };

    /// Opens the largest nodes from `top` down until it has `size` nodes.
    /// They are numbered in that order, so roughly from large to small.
    Treelet(const BoxBvh& tree, std::uint32_t top, std::size_t size);

    int size() const { return static_cast<int>(nodes_.size()); }
    int root() const { return root_; }
    const Node& operator[](int index) const { return nodes_[index]; }

    int sibling(int index) const {
        const auto [left, right] = nodes_[nodes_[index].parent].children;
        return left ^ right ^ index;
    }

    /// In a unit that keeps it near 1 for the root.
    float area(const SimdBox& box) const {
        const Float4 size = box.size() * unit_;
        return size[0] * (size[1] + size[2]) + size[1] * size[2];
    }

    /// Takes a node out with its parent, which then joins it to `target`.
    void move(int index, int target);

    /// Does nothing if a leaf might get too deep.
    void write_back(BoxBvh& tree) const;

private:
    void replace(int old_node, int new_node);
    void refit_from(int index);
    int greatest_drop(int index, int depth) const;
    void write(BoxBvh& tree, int index, std::uint32_t place) const;

    std::vector<Node> nodes_;
    int root_ = 0;
    std::uint32_t top_;
    float unit_;
};

}  // namespace pluck::accel
