#include "proximity/wide/layout/oriented_bvh.hpp"

#include <tbb/parallel_for.h>

#include <limits>

#include <pluck/accel/proximity_tree.hpp>

#include "core/build/binned_sah.hpp"
#include "core/build/collapse.hpp"
#include "core/build/top_down.hpp"
#include "core/geometry/box_area.hpp"
#include "proximity/common/pair_query.hpp"
#include "proximity/wide/layout/patch_fit.hpp"

namespace pluck::accel {
namespace {

static_assert(OrientedNode::width == wide_width);

// Turns the plan of a tree into nodes and leaves, from the bottom up.
class OrientedLayout {
public:
    OrientedLayout(const Mesh& mesh, const BinaryBvh<Box3f>& binary, const WidePlan& plan)
        : mesh_(mesh), binary_(binary), plan_(plan) {}

    OrientedBvh build() && {
        // The plan wraps a lone leaf in a node, as the first node here does already.
        tree_.node_count = binary_.nodes[0].is_leaf() ? 1 : plan_.nodes.size() + 1;
        tree_.leaf_count = plan_.leaves.size();
        tree_.nodes = make_pages<OrientedNode>(tree_.node_count);
        tree_.leaves = make_pages<OrientedLeaf>(tree_.leaf_count);
        tree_.depth = plan_.depth;
        tree_.reach = reach_of(mesh_);
        fill_node(tree_.nodes[0], {.count = 1}, 0);
        return std::move(tree_);
    }

private:
    Patch fill_leaf(OrientedLeaf& leaf, const BinaryNode<Box3f>& source) const {
        for (std::uint32_t lane = 0; lane < OrientedLeaf::width; ++lane) {
            const bool spare = lane >= source.count;
            const std::uint32_t id = binary_.order[source.first + (spare ? 0 : lane)];
            leaf.ids[lane] = spare ? no_triangle : id;
            const auto corners = mesh_.corners(id);
            for (int i = 0; i < 3; ++i) set_column(leaf.corners[i], lane, corners[i]);
        }
        return Patch::of(leaf);
    }

    Patch fill_slot(OrientedNode& node, int slot, WidePlan::Child child, int depth) {
        const BinaryNode<Box3f>& source = binary_.nodes[child.binary];
        const bool leaf = source.is_leaf();
        node.child[slot] = leaf ? child.index : child.index + 1;
        const Patch patch =
            leaf ? fill_leaf(tree_.leaves[child.index], source)
                 : fill_node(tree_.nodes[child.index + 1], plan_.nodes[child.index], depth + 1);

        const Obb<float> box = fit_box(patch);
        set_column(node.center, slot, box.center);
        for (int k = 0; k < 3; ++k) set_column(node.axes[k], slot, box.axes[k]);
        set_column(node.half_size, slot, box.half_size);
        set_column(node.anchor, slot, corner_near(patch, box.center));
        node.priority[slot] =
            leaf ? 0 : dot(box.half_size, box.half_size) + std::numeric_limits<float>::min();
        return patch;
    }

    static void clear_slot(OrientedNode& node, int slot) {
        for (auto* rows :
             {node.center, node.axes[0], node.axes[1], node.axes[2], node.half_size, node.anchor}) {
            for (int axis = 0; axis < 3; ++axis) rows[axis][slot] = rows[axis][0];
        }
        node.child[slot] = node.child[0];
        node.priority[slot] = -1;
    }

    Patch fill_node(OrientedNode& node, const WidePlan::Node& source, int depth) {
        std::array<Patch, wide_width> patches;
        const auto fill = [&](int slot) {
            patches[slot] = fill_slot(node, slot, source.children[slot], depth);
        };
        if (depth <= 2 && plan_.leaves.size() > 512) {
            tbb::parallel_for(0, source.count, fill);
        } else {
            for (int slot = 0; slot < source.count; ++slot) fill(slot);
        }
        for (int slot = 1; slot < source.count; ++slot) patches[0].add(patches[slot]);
        for (int slot = source.count; slot < wide_width; ++slot) clear_slot(node, slot);
        return patches[0];
    }

    const Mesh& mesh_;
    const BinaryBvh<Box3f>& binary_;
    const WidePlan& plan_;
    OrientedBvh tree_;
};

}  // namespace

OrientedBvh build_oriented_bvh(const Mesh& mesh) {
    BinnedSah rule(mesh, OrientedLeaf::width);
    const BinaryBvh<Box3f> binary = build_top_down(rule, SizeLimit{OrientedLeaf::width});
    const double whole = std::max(surface_area(mesh.bounds()), 1e-300);
    const WidePlan plan =
        collapse(binary, [whole](const Box3f& box) { return surface_area(box) / whole; });
    return OrientedLayout(mesh, binary, plan).build();
}

}  // namespace pluck::accel
