// Turns binary BVHs of axis-aligned boxes into a WideBvh.
#pragma once

#include <tbb/parallel_for.h>

#include <cstring>

#include <pluck/error.hpp>

#include "core/geometry/box_area.hpp"
#include "rays/wide/layout/layout.hpp"
#include "rays/wide/layout/node_boxes.hpp"
#include "rays/wide/layout/occlusion_order.hpp"

namespace pluck::accel {

/// One level of a tree, over a mesh's triangles or over instances, and its place in the block.
struct WideLevel {
    BoxBvh binary;
    WidePlan plan;
    std::size_t first_node = 0, first_leaf = 0;  ///< In bytes.
    std::size_t leaf_bytes = 0;
    Ref leaf_kind = leaf_bit;

    WideLevel() = default;
    explicit WideLevel(BoxBvh tree) : binary(std::move(tree)) {
        const BinaryNode<Box3f>& root = binary.nodes.front();
        if (root.is_leaf() && root.count == 0) return;
        const double area = surface_area(root.volume), unit = area > 0 ? 1 / area : 0;
        plan = collapse(binary, [unit](const Box3f& box) { return surface_area(box) * unit; });
    }

    bool empty() const { return plan.nodes.empty(); }

    LeafIds leaf_ids(std::size_t index) const {
        const BinaryNode<Box3f>& leaf = binary.nodes[plan.leaves[index]];
        const std::uint32_t count = leaf.count;
        // An empty leaf has an empty box, so its ids only have to be valid.
        LeafIds ids{};
        if (count == 0) return ids;
        for (std::uint32_t i = 0; i < simd_leaf_size; ++i) {
            ids[i] = binary.order[leaf.first + std::min(i, count - 1)];
        }
        return ids;
    }

    /// Expected tests of a line through the root's box, given what each leaf costs.
    template <class LeafCost>
    double sah_cost(const LeafCost& leaf_cost) const {
        double cost = 0;
        for (const auto& node : plan.nodes) {
            cost += wide_width * surface_area(binary.nodes[node.binary].volume);
        }
        for (const std::uint32_t index : plan.leaves) {
            cost += leaf_cost(binary.nodes[index]) * surface_area(binary.nodes[index].volume);
        }
        return cost > 0 ? cost / surface_area(binary.nodes.front().volume) : 0;
    }
};

/// Lists a wide node's children from far to near for all eight octants, by following the binary
/// splits inside it.
class ChildOrderer {
public:
    static ChildOrders orders(const BoxBvh& tree, const WidePlan::Node& node,
                              const ChildSlots& slots) {
        ChildOrderer orderer(tree, node, slots);
        ChildOrders result = orderer.visit(node.binary);
        const std::uint32_t unused = stored_order >> 3 * node.count << 3 * node.count;
        for (std::uint32_t& order : result) order |= unused;
        return result;
    }

private:
    ChildOrderer(const BoxBvh& tree, const WidePlan::Node& node, const ChildSlots& slots)
        : tree_(tree), node_(node), slots_(slots) {}

    ChildOrders visit(std::uint32_t binary) {
        ChildOrders result;
        if (node_.children[next_].binary == binary) {
            result.fill(slots_[next_++]);
            return result;
        }
        const BinaryNode<Box3f>& split = tree_.nodes[binary];
        const std::uint32_t begin = next_;
        const ChildOrders left = visit(split.first);
        const std::uint32_t middle = next_;
        const ChildOrders right = visit(split.first + 1);
        const std::uint32_t left_bits = 3 * (middle - begin), right_bits = 3 * (next_ - middle);
        const std::uint32_t axis_bit = 1u << split.axis;
        for (std::uint32_t octant = 0; octant < 8; ++octant) {
            const std::uint32_t left_far = left[octant] | right[octant] << left_bits;
            const std::uint32_t right_far = right[octant] | left[octant] << right_bits;
            result[octant] = octant & axis_bit ? left_far : right_far;
        }
        return result;
    }

    const BoxBvh& tree_;
    const WidePlan::Node& node_;
    const ChildSlots& slots_;
    std::uint32_t next_ = 0;
};

/// Reserve every level, allocate, then write them.
template <class Layout>
class WideWriter {
    using Node = typename Layout::Node;
    using Leaf = typename Layout::Leaf;

public:
    template <class LevelLeaf>
    void reserve(WideLevel& level) {
        level.leaf_bytes = sizeof(LevelLeaf);
        level.leaf_kind = std::is_same_v<LevelLeaf, InstanceLeaf> ? 0 : leaf_bit;
        level.first_node = (size_ + alignof(Node) - 1) / alignof(Node) * alignof(Node);
        level.first_leaf = level.first_node + level.plan.nodes.size() * sizeof(Node);
        size_ = level.first_leaf + level.plan.leaves.size() * sizeof(LevelLeaf);
        tree_.stats.nodes += level.plan.nodes.size() + level.plan.leaves.size();
    }

    void allocate() {
        if (size_ / Layout::ref_unit > std::numeric_limits<Ref>::max()) {
            throw InputError("the tree would take more than " +
                             std::to_string(4 * Layout::ref_unit) + " GB, which is the limit");
        }
        tree_.memory = make_pages<std::byte>(size_);
        tree_.stats.bytes = size_;
    }

    static Ref root(const WideLevel& level) {
        return level.empty() ? end_of_traversal : node_ref(level, 0);
    }

    /// Frees the level's binary tree before it fills the leaves, which are most of the block.
    void write_triangles(WideLevel& level, const Mesh& mesh) {
        write_nodes(level);
        const std::size_t count = level.plan.leaves.size();
        const Pages<LeafIds> ids = make_pages<LeafIds>(count);
        for_each_index(count, [&](std::size_t index) { ids[index] = level.leaf_ids(index); });
        level.binary = {};
        for_each_index(count, [&](std::size_t index) {
            Leaf& leaf = TreeMemory(tree_).leaf(leaf_ref(level, index));
            leaf.ids = ids[index];
            if constexpr (std::is_same_v<Leaf, VertexLeaf>) {
                constexpr std::size_t lookahead = 8;
                for (const std::uint32_t id : ids[std::min(index + lookahead, count - 1)]) {
                    __builtin_prefetch(&mesh.triangles()[id]);
                }
                leaf.copy_corners(mesh);
            }
        });
    }

    void write_instances(const WideLevel& level, std::span<const Placement> placed,
                         std::span<const WideLevel> meshes) {
        write_nodes(level);
        for_each_index(level.plan.leaves.size(), [&](std::size_t index) {
            const BinaryNode<Box3f>& source = level.binary.nodes[level.plan.leaves[index]];
            const Placement& placement = placed[level.binary.order[source.first]];
            TreeMemory(tree_).instance(leaf_ref(level, index)) = {placement,
                                                                  root(meshes[placement.mesh])};
        });
    }

    /// `depth` counts the wide nodes on the longest path through all levels.
    WideBvh<Layout> finish(const WideLevel& top, std::span<const Mesh> meshes, int depth,
                           double sah_cost) && {
        tree_.root = root(top);
        tree_.has_instances = top.leaf_kind != leaf_bit;
        tree_.meshes.assign(meshes.begin(), meshes.end());
        tree_.stats.depth = depth;
        tree_.stats.sah_cost = sah_cost;
        return std::move(tree_);
    }

private:
    template <class Body>
    static void for_each_index(std::size_t count, const Body& body) {
        tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, 256), [&](const auto& range) {
            for (std::size_t i = range.begin(); i < range.end(); ++i) body(i);
        });
    }

    static Ref node_ref(const WideLevel& level, std::size_t index) {
        return (level.first_node + index * sizeof(Node)) / Layout::ref_unit | node_bit;
    }

    static Ref leaf_ref(const WideLevel& level, std::size_t index) {
        return (level.first_leaf + index * level.leaf_bytes) / Layout::ref_unit | level.leaf_kind;
    }

    void write_nodes(const WideLevel& level) {
        const OcclusionOrder occlusion_order(level.binary, level.plan);
        for_each_index(level.plan.nodes.size(), [&](std::size_t index) {
            const WidePlan::Node& source = level.plan.nodes[index];
            Node& node = TreeMemory(tree_).node(node_ref(level, index));
            const ChildSlots slots = occlusion_order.slots(source);
            std::array<Box3f, wide_width> boxes;
            for (int i = 0; i < source.count; ++i) {
                const auto [binary, place] = source.children[i];
                const BinaryNode<Box3f>& child = level.binary.nodes[binary];
                boxes[slots[i]] = child.volume;
                node.children[slots[i]] =
                    child.is_leaf() ? leaf_ref(level, place) : node_ref(level, place);
            }
            std::fill(node.children.begin() + source.count, node.children.end(),
                      leaf_ref(level, 0));
            set_boxes(node, std::span(boxes).first(source.count));
            node.orders = ChildOrderer::orders(level.binary, source, slots);
        });
    }

    WideBvh<Layout> tree_;
    std::size_t size_ = alignof(Node);  // the first line stays free, for the two sentinels
};

}  // namespace pluck::accel
