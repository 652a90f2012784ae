#include "core/build/treelet.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <queue>
#include <utility>

namespace pluck::accel {

Treelet::Treelet(const BoxBvh& tree, std::uint32_t top, std::size_t size)
    : top_(top), unit_(1 / max_component(tree.nodes[top].volume.size())) {
    if (!std::isfinite(unit_)) unit_ = 0;
    nodes_.reserve(size + 1);
    std::priority_queue<std::pair<float, int>> closed;
    const auto add = [&](const BinaryNode<Box3f>& source, int parent, int source_depth) {
        const SimdBox box = SimdBox::of(source.volume);
        const auto index = static_cast<int>(nodes_.size());
        nodes_.push_back({box, area(box), parent, {none, none}, source, source_depth});
        if (!source.is_leaf()) closed.emplace(nodes_.back().area, index);
        return index;
    };
    add(tree.nodes[top], none, 0);
    while (!closed.empty() && nodes_.size() < size) {
        const int index = closed.top().second;
        closed.pop();
        const std::uint32_t first = nodes_[index].source.first;
        const int below = nodes_[index].source_depth + 1;
        const int left = add(tree.nodes[first], index, below);
        const int right = add(tree.nodes[first + 1], index, below);
        nodes_[index].children = {left, right};
    }
}

void Treelet::move(int index, int target) {
    const int joint = nodes_[index].parent, left_behind = sibling(index);
    replace(joint, left_behind);
    refit_from(nodes_[left_behind].parent);
    replace(target, joint);
    nodes_[joint].children = {target, index};
    nodes_[target].parent = joint;
    refit_from(joint);
}

void Treelet::replace(int old_node, int new_node) {
    const int parent = nodes_[new_node].parent = nodes_[old_node].parent;
    if (parent == none) {
        root_ = new_node;
    } else {
        *std::ranges::find(nodes_[parent].children, old_node) = new_node;
    }
}

void Treelet::refit_from(int index) {
    for (; index != none; index = nodes_[index].parent) {
        Node& node = nodes_[index];
        node.box = nodes_[node.children[0]].box;
        node.box.extend(nodes_[node.children[1]].box);
        node.area = area(node.box);
        node.refitted = true;
    }
}

void Treelet::write_back(BoxBvh& tree) const {
    const int depth = tree.depth + greatest_drop(root_, 0);
    if (depth > max_tree_depth) return;
    tree.depth = depth;
    write(tree, root_, top_);
}

// The most levels by which a closed node has gone down.
int Treelet::greatest_drop(int index, int depth) const {
    const Node& node = nodes_[index];
    if (!node.is_open()) return std::max(depth - node.source_depth, 0);
    return std::max(greatest_drop(node.children[0], depth + 1),
                    greatest_drop(node.children[1], depth + 1));
}

// An open node keeps the two places that its children had.
void Treelet::write(BoxBvh& tree, int index, std::uint32_t place) const {
    const Node& node = nodes_[index];
    BinaryNode<Box3f>& written = tree.nodes[place] = node.source;
    if (!node.is_open()) return;
    auto [left, right] = node.children;
    if (node.refitted) {
        // Traversals order the children along the axis that parts them most, for the box's size.
        const Float4 apart = (nodes_[right].box.key() - nodes_[left].box.key()) /
                             (node.box.size() + std::numeric_limits<float>::min());
        const Vec3f size = abs(Vec3f{apart[0], apart[1], apart[2]});
        const std::uint32_t axis = size.x >= std::max(size.y, size.z) ? 0
                                   : size.y >= size.z                 ? 1
                                                                      : 2;
        if (apart[axis] < 0) std::swap(left, right);
        written.volume = node.box.box();
        written.axis = axis & 3;
    }
    write(tree, left, node.source.first);
    write(tree, right, node.source.first + 1);
}

}  // namespace pluck::accel
