// Fits the boxes of a WideBvh to moved vertices.
#pragma once

#include <tbb/parallel_for.h>

#include <cstring>

#include "rays/wide/layout/layout.hpp"
#include "rays/wide/layout/node_boxes.hpp"

namespace pluck::accel {

template <class Layout>
Box3f refit_subtree(TreeMemory<Layout> memory, const Mesh& mesh, Ref ref, int depth) {
    Box3f all;
    if (ref & leaf_bit) {
        auto& leaf = memory.leaf(ref);
        if constexpr (std::is_same_v<typename Layout::Leaf, VertexLeaf>) leaf.copy_corners(mesh);
        for (const std::uint32_t id : leaf.ids) {
            for (const Vec3f corner : mesh.corners(id)) all.extend(corner);
        }
        return all;
    }
    auto& node = memory.node(ref);
    std::array<Box3f, wide_width> boxes;
    const auto refit_child = [&](int i) {
        const bool used = node.planes[0][0][i] <= node.planes[0][1][i];
        if (used) boxes[i] = refit_subtree(memory, mesh, node.children[i], depth + 1);
    };
    constexpr int parallel_levels = 3;
    if (depth < parallel_levels) {
        tbb::parallel_for(0, wide_width, refit_child);
    } else {
        for (int i = 0; i < wide_width; ++i) refit_child(i);
    }
    set_boxes(node, boxes);
    for (const Box3f& box : boxes) all.extend(box);
    return all;
}

/// `tree` is over one mesh, with as many triangles as `moved`. Its stats carry over.
template <class Layout>
WideBvh<Layout> refit(const WideBvh<Layout>& tree, const Mesh& moved) {
    WideBvh<Layout> result{make_pages<std::byte>(tree.stats.bytes), tree.root, {moved}, tree.stats};
    std::memcpy(result.memory.get(), tree.memory.get(), tree.stats.bytes);
    if (result.root != end_of_traversal) refit_subtree(TreeMemory(result), moved, result.root, 0);
    return result;
}

}  // namespace pluck::accel
