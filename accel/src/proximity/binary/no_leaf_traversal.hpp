// BVH against BVH for Terdiman's layout without leaves. Both trees are opened at once; where one
// runs out, its triangle goes on down the other.
#pragma once

#include <array>
#include <concepts>
#include <span>

#include "proximity/binary/layouts.hpp"
#include "proximity/common/pair_query.hpp"
#include "proximity/volumes/aligned_box_triangle.hpp"

namespace pluck::accel {

/// Recurses once per level of the deeper tree, which the builder bounds.
template <class Layout, class Tests, class Query>
class NoLeafTraversal {
public:
    NoLeafTraversal(const Layout& a, const Layout& b, Query& query)
        : a_(a), b_(b), query_(query), tests_(query), a_to_b_(inverse(query.b_to_a())) {}

    void run() {
        const Link a = a_.root(), b = b_.root();
        if (a.is_leaf() || b.is_leaf()) {
            try_triangles({&a, 1}, {&b, 1});
        } else if (may_improve(gap(a_.volume(a), tests_.placed(b_.volume(b))))) {
            open_both(a, b);
        }
    }

private:
    static constexpr bool is_distance = std::same_as<Query, DistanceQuery>;

    // A pair that has passed its test, waiting for its turn.
    struct PendingPair {
        double gap;
        Link a, b;
    };

    // A triangle of one mesh in the frame of the other's tree.
    struct LeafTriangle {
        TriangleBoxTest triangle;
        const Layout& tree;
        std::uint32_t id;
        bool is_of_a;
    };

    // A collision query gives every pair that overlaps a gap of zero, and so keeps their order.
    double gap(const Aabb<double>& a, const Aabb<double>& b) {
        ++query_.cost.volume_tests;
        if constexpr (is_distance) return tests_.gap(a, b, bound());
        return tests_.overlap(a, b) ? 0 : 1;
    }

    double gap(const LeafTriangle& leaf, Link node) {
        ++query_.cost.triangle_volume_tests;
        const Aabb<double> box = leaf.tree.volume(node);
        if constexpr (is_distance) return leaf.triangle.gap(box, bound());
        return leaf.triangle.overlap(box, query_.margin(), Tests::axes) ? 0 : 1;
    }

    double bound() const {
        if constexpr (is_distance) return query_.bound();
        return 0;
    }

    bool may_improve(double gap) const { return gap <= bound() && !query_.done(); }

    void test(std::uint32_t a, std::uint32_t b) {
        if (!query_.done()) query_.test({&a, 1}, {&b, 1});
    }

    // Both children of one node against both of the other: pairs of nodes first, nearest first.
    [[gnu::flatten]] void open_both(Link a, Link b) {
        const std::array<Link, 2> of_a = a_.children(a), of_b = b_.children(b);
        std::array<PendingPair, 4> pending;
        const std::size_t count = cull_nodes(of_a, of_b, pending);
        for (const PendingPair& pair : std::span(pending).first(count)) {
            if (may_improve(pair.gap)) open_both(pair.a, pair.b);
        }
        try_triangles(of_a, of_b);
    }

    void try_triangles(std::span<const Link> of_a, std::span<const Link> of_b) {
        for (const Link a : of_a) {
            if (a.is_leaf()) try_triangle_of_a(a.first(), of_b);
        }
        for (const Link b : of_b) {
            if (b.is_leaf()) try_triangle_of_b(b.first(), of_a);
        }
    }

    std::size_t cull_nodes(std::array<Link, 2> of_a, std::array<Link, 2> of_b,
                           std::array<PendingPair, 4>& pending) {
        std::size_t count = 0;
        for (const Link b : of_b) {
            if (b.is_leaf()) continue;
            const Aabb<double> box_b = tests_.placed(b_.volume(b));
            for (const Link a : of_a) {
                if (a.is_leaf()) continue;
                const PendingPair pair{gap(a_.volume(a), box_b), a, b};
                if (pair.gap > bound()) continue;
                std::size_t i = count++;
                for (; is_distance && i > 0 && pair.gap < pending[i - 1].gap; --i) {
                    pending[i] = pending[i - 1];
                }
                pending[i] = pair;
            }
        }
        return count;
    }

    // Pairs of two triangles are tested from this side only.
    void try_triangle_of_a(std::uint32_t id, std::span<const Link> of_b) {
        for (const Link b : of_b) {
            if (b.is_leaf()) test(id, b.first());
        }
        if (of_b.front().is_leaf() && of_b.back().is_leaf()) return;
        const auto [p, q, r] = query_.corners_a(id);
        const TriangleBoxTest triangle({a_to_b_.point(p), a_to_b_.point(q), a_to_b_.point(r)});
        try_nodes({triangle, b_, id, true}, of_b);
    }

    void try_triangle_of_b(std::uint32_t id, std::span<const Link> of_a) {
        if (of_a.front().is_leaf() && of_a.back().is_leaf()) return;
        try_nodes({TriangleBoxTest(query_.corners_b(id)), a_, id, false}, of_a);
    }

    // Takes a triangle down those of one or two links that lead to nodes, the nearer first.
    [[gnu::flatten]] [[gnu::noinline]] void try_nodes(const LeafTriangle& leaf,
                                                      std::span<const Link> links) {
        std::array<std::pair<double, Link>, 2> nodes;
        std::size_t count = 0;
        for (const Link link : links) {
            if (!link.is_leaf()) nodes[count++] = {gap(leaf, link), link};
        }
        if (is_distance && count == 2 && nodes[1].first < nodes[0].first)
            std::swap(nodes[0], nodes[1]);
        for (const auto& [node_gap, node] : std::span(nodes).first(count)) {
            if (may_improve(node_gap)) open(leaf, node);
        }
    }

    void open(const LeafTriangle& leaf, Link node) {
        const std::array<Link, 2> children = leaf.tree.children(node);
        for (const Link child : children) {
            if (!child.is_leaf()) continue;
            leaf.is_of_a ? test(leaf.id, child.first()) : test(child.first(), leaf.id);
        }
        if (!children[0].is_leaf() || !children[1].is_leaf()) try_nodes(leaf, children);
    }

    const Layout &a_, &b_;
    Query& query_;
    const Tests tests_;
    const Transform a_to_b_;
};

}  // namespace pluck::accel
