#include "core/build/reinsertion.hpp"

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/build/treelet.hpp"
#include "core/geometry/box_area.hpp"

namespace pluck::accel {
namespace {

// Finds where a node would add the least area to a treelet's boxes.
class PlaceSearch {
public:
    struct Place {
        int target = Treelet::none;
        float gain = 0;
    };

    explicit PlaceSearch(const Treelet& treelet) : treelet_(treelet) {}

    // Climbs from the node, and looks into each subtree that it passes.
    Place best_for(int index) {
        node_ = &treelet_[index];
        best_ = {.gain = least_gain * node_->area};
        int pivot = node_->parent, other = treelet_.sibling(index);
        // Without the node, its parent goes and the boxes above shrink.
        float saved = treelet_[pivot].area;
        SimdBox shrunk = treelet_[other].box;
        search_below(other, saved);
        while (treelet_[pivot].parent != Treelet::none) {
            other = treelet_.sibling(pivot);
            pivot = treelet_[pivot].parent;
            search_below(other, saved);
            shrunk.extend(treelet_[other].box);
            saved += treelet_[pivot].area - treelet_.area(shrunk);
        }
        return best_;
    }

private:
    // As a share of the node's area. It keeps rounding from moving anything.
    static constexpr float least_gain = 0.001f;

    void search_below(int index, float saved) {
        if (saved - node_->area <= best_.gain) return;
        const Treelet::Node& target = treelet_[index];
        SimdBox joined = target.box;
        joined.extend(node_->box);
        const float gain = saved - treelet_.area(joined);
        if (gain > best_.gain) best_ = {index, gain};
        if (!target.is_open()) return;
        for (const int child : target.children) search_below(child, gain + target.area);
    }

    const Treelet& treelet_;
    const Treelet::Node* node_ = nullptr;
    Place best_;
};

// From small to large, and returns the area saved.
float reinsert_each(Treelet& treelet) {
    PlaceSearch search(treelet);
    float saved = 0;
    for (int index = treelet.size() - 1; index >= 0; --index) {
        if (index == treelet.root()) continue;
        const auto [target, gain] = search.best_for(index);
        if (target == Treelet::none) continue;
        treelet.move(index, target);
        saved += gain;
    }
    return saved;
}

// The length of a subtree's stretch of `order`.
std::uint32_t primitives_under(const BoxBvh& tree, std::uint32_t index) {
    const auto outermost = [&](std::uint32_t side) {
        const BinaryNode<Box3f>* node = &tree.nodes[index];
        while (!node->is_leaf()) node = &tree.nodes[node->first + side];
        return node;
    };
    return outermost(1)->first + outermost(1)->count - outermost(0)->first;
}

// Area tells the share of rays that meet a box only if rays are everywhere. On a vast ground they
// keep to the subject, which reinsertion would bury among the pieces of the ground. So it starts at
// the first node that is not far larger than the smallest one with nine tenths of the primitives.
std::uint32_t top_around_subject(const BoxBvh& tree) {
    constexpr double far_larger = 64;
    const std::uint32_t most = primitives_under(tree, 0) / 10 * 9;
    std::vector<std::uint32_t> path{0};
    while (!tree.nodes[path.back()].is_leaf()) {
        const std::uint32_t left = tree.nodes[path.back()].first;
        const std::uint32_t child = primitives_under(tree, left) > most ? left : left + 1;
        if (primitives_under(tree, child) <= most) break;
        path.push_back(child);
    }
    const auto area = [&](std::uint32_t index) { return surface_area(tree.nodes[index].volume); };
    return *std::ranges::find_if(
        path, [&](std::uint32_t index) { return area(index) <= far_larger * area(path.back()); });
}

}  // namespace

void reinsert_large_subtrees(BoxBvh& tree) {
    // This much takes a few hundredths of the build's time. The gains beyond it are small.
    constexpr std::size_t one_in = 64, most_nodes = 1024, least_nodes = 16;
    constexpr int most_passes = 2;
    // Another pass follows one that saved this share of the top's area.
    constexpr float worthwhile = 0.1f;

    const std::size_t size = std::min(tree.nodes.size() / one_in, most_nodes);
    if (size < least_nodes) return;
    Treelet treelet(tree, top_around_subject(tree), size);
    for (int pass = 0; pass < most_passes; ++pass) {
        if (reinsert_each(treelet) <= worthwhile * treelet[treelet.root()].area) break;
    }
    treelet.write_back(tree);
}

}  // namespace pluck::accel
