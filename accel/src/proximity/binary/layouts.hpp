// The two ways in which a binary proximity BVH is stored.
#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include <pluck/accel/proximity_tree.hpp>

#include "core/build/depth.hpp"
#include "proximity/common/pair_query.hpp"

namespace pluck::accel {

/// Leads to a node, or to the triangles of a leaf.
class Link {
public:
    static constexpr std::uint32_t max_leaf_size = 8;

    Link() = default;
    static Link to_node(std::uint32_t index) { return Link(index); }

    /// `first` is the id of a lone triangle, or where the ids of several begin in a list.
    static Link to_leaf(std::uint32_t first, std::uint32_t size) {
        return Link(leaf_bit | (size - 1) << first_bits | first);
    }

    bool is_leaf() const { return (bits_ & leaf_bit) != 0; }
    std::uint32_t node() const { return bits_; }
    std::uint32_t first() const { return bits_ & ((1U << first_bits) - 1); }
    std::uint32_t size() const { return (bits_ >> first_bits) % max_leaf_size + 1; }

private:
    static constexpr int first_bits = 28;
    static constexpr std::uint32_t leaf_bit = 1U << 31;
    static_assert(Mesh::max_triangles <= 1U << first_bits);

    explicit Link(std::uint32_t bits) : bits_(bits) {}

    std::uint32_t bits_ = 0;
};

/// A codec turns the volumes of one tree into their stored form, and that into doubles. This one
/// stores them as they were fitted; AabbQuantizer is the other.
template <Volume V>
struct AsFitted {
    using Stored = V;

    explicit AsFitted(const V& /*root*/) {}
    V encode(const V& volume) const { return volume; }
    auto decode(const V& volume) const { return widened(volume); }
};

/// Every node, leaves included, has a volume and one link. Siblings are adjacent.
template <class Codec>
class StandardLayout {
public:
    struct Node {
        typename Codec::Stored volume;
        Link link;
    };

    template <Volume V>
    explicit StandardLayout(const BinaryBvh<V>& tree)
        : codec_(tree.nodes[0].volume), depth_(depth_below(tree.nodes.data())) {
        nodes_.reserve(tree.nodes.size());
        for (const BinaryNode<V>& node : tree.nodes) {
            const Link link = node.is_leaf()
                                  ? add_leaf(std::span(tree.order).subspan(node.first, node.count))
                                  : Link::to_node(node.first);
            nodes_.push_back({codec_.encode(node.volume), link});
        }
        leaf_ids_.shrink_to_fit();
    }

    auto volume(std::uint32_t node) const { return codec_.decode(nodes_[node].volume); }

    /// To the node's triangles, or to the first of its children.
    Link link(std::uint32_t node) const { return nodes_[node].link; }

    /// The id of a lone triangle is in the link, and is put in `lone` to be pointed at.
    TriangleIds triangles(Link leaf, std::uint32_t& lone) const {
        lone = leaf.first();
        if (leaf.size() == 1) return {&lone, 1};
        return std::span(leaf_ids_).subspan(leaf.first(), leaf.size());
    }

    ProximityTreeStats stats() const {
        return {nodes_.size(), std::span(nodes_).size_bytes() + std::span(leaf_ids_).size_bytes(),
                depth_};
    }

private:
    Link add_leaf(TriangleIds ids) {
        if (ids.size() == 1) return Link::to_leaf(ids[0], 1);
        const Link link = Link::to_leaf(leaf_ids_.size(), ids.size());
        for (const std::uint32_t id : ids) leaf_ids_.push_back(id);
        return link;
    }

    Codec codec_;
    int depth_;
    std::vector<Node> nodes_;
    std::vector<std::uint32_t> leaf_ids_;
};

/// Terdiman's tree without leaves: each of a node's two links is to a node or to one triangle.
template <class Codec>
class NoLeafLayout {
public:
    struct Node {
        typename Codec::Stored volume;
        std::array<Link, 2> children;
    };

    /// The tree must have one triangle in each leaf.
    template <Volume V>
    explicit NoLeafLayout(const BinaryBvh<V>& tree)
        : codec_(tree.nodes[0].volume), depth_(depth_below(tree.nodes.data())) {
        nodes_.reserve(tree.nodes.size() / 2);
        root_ = add_subtree(tree, 0);
    }

    Link root() const { return root_; }
    auto volume(Link link) const { return codec_.decode(nodes_[link.node()].volume); }
    std::array<Link, 2> children(Link link) const { return nodes_[link.node()].children; }

    ProximityTreeStats stats() const {
        return {nodes_.size(), std::span(nodes_).size_bytes(), depth_};
    }

private:
    template <Volume V>
    Link add_subtree(const BinaryBvh<V>& tree, std::uint32_t index) {
        const BinaryNode<V>& node = tree.nodes[index];
        if (node.is_leaf()) return Link::to_leaf(tree.order[node.first], 1);
        const auto place = static_cast<std::uint32_t>(nodes_.size());
        nodes_.push_back({codec_.encode(node.volume)});
        const std::array children{add_subtree(tree, node.first), add_subtree(tree, node.first + 1)};
        nodes_[place].children = children;
        return Link::to_node(place);
    }

    Codec codec_;
    int depth_;
    std::vector<Node> nodes_;
    Link root_;
};

}  // namespace pluck::accel
