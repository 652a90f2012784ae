// A node's wear is how much its size has changed since the build, in either direction: bodies that
// were spread out may be shuffled as they gather. The tree's SAH cost would not do, because one
// distant body makes the root so large that nothing below it counts.
#include "proximity/bodies/top_level_bvh.hpp"

#include <algorithm>

#include "core/build/top_down.hpp"
#include "proximity/bodies/recentered_sah.hpp"

namespace pluck::accel {
namespace {

// The wear of a node whose size has doubled or halved.
constexpr std::uint32_t doubled = 256;
// However far a node has stretched, it costs each body one more test. The cap keeps the cost of
// rebuilding, spread over single moves, logarithmic.
constexpr std::uint32_t most_wear = 8 * doubled;
// A tree with so few inner nodes is not worth a rebuild, whatever its state.
constexpr std::uint32_t few_nodes = 8;

double size_of(const Box3d& box) {
    const Vec3d sides = box.size();
    return sides.x + sides.y + sides.z;
}

}  // namespace

TopLevelBvh::TopLevelBvh(std::span<const Box3d> boxes) : leaf_of_(boxes.size(), none) {
    std::vector<RecenteredSah::Primitive> primitives;
    for (std::uint32_t i = 0; i < boxes.size(); ++i) {
        if (!boxes[i].empty()) primitives.push_back({boxes[i], i});
    }
    if (primitives.empty()) return;
    RecenteredSah rule(std::move(primitives));
    const BinaryBvh<Box3d> built = build_top_down(rule, SizeLimit{1});
    nodes_.resize(built.nodes.size());
    upkeep_.resize(built.nodes.size());
    for (std::uint32_t i = 0; i < nodes_.size(); ++i) {
        const BinaryNode<Box3d>& node = built.nodes[i];
        if (node.is_leaf()) {
            nodes_[i] = {node.volume, 0, built.order[node.first]};
            leaf_of_[nodes_[i].first] = i;
        } else {
            nodes_[i] = {node.volume, size_of(node.volume), node.first};
            upkeep_[i].built_size = nodes_[i].size;
            upkeep_[node.first].parent = upkeep_[node.first + 1].parent = i;
        }
    }
}

void TopLevelBvh::move(std::uint32_t index, const Box3d& box) {
    if (leaf_of_[index] == none) return;
    set_box(index, box);
    for (auto i = upkeep_[leaf_of_[index]].parent; i != none; i = upkeep_[i].parent) refit_node(i);
    rebuild_if_worn();
}

void TopLevelBvh::refit() {
    for (auto i = static_cast<std::uint32_t>(nodes_.size()); i-- > 0;) {
        if (!nodes_[i].is_leaf()) refit_node(i);
    }
    rebuild_if_worn();
}

void TopLevelBvh::refit_node(std::uint32_t index) {
    Node& node = nodes_[index];
    Box3d box = nodes_[node.first].volume;
    box.extend(nodes_[node.first + 1].volume);
    const double size = size_of(box);
    node = {box, size, node.first};

    Upkeep& upkeep = upkeep_[index];
    const double ratio = std::max(size, upkeep.built_size) / std::min(size, upkeep.built_size);
    wear_ -= upkeep.wear;
    upkeep.wear = static_cast<std::uint32_t>(std::min<double>((ratio - 1) * doubled, most_wear));
    wear_ += upkeep.wear;
}

// Worn out: the nodes' sizes are off by half, on average.
void TopLevelBvh::rebuild_if_worn() {
    const std::uint64_t inner_nodes = nodes_.size() / 2;
    if (wear_ <= inner_nodes * doubled / 2 + std::uint64_t{few_nodes} * most_wear) return;
    std::vector<Box3d> boxes(leaf_of_.size());
    for (const Node& node : nodes_) {
        if (node.is_leaf()) boxes[node.first] = node.volume;
    }
    *this = TopLevelBvh(boxes);
}

}  // namespace pluck::accel
