// BVH against BVH, for any volume in the standard layout: Algorithm 1 of Ytterlid and Shellshear.
#pragma once

#include <concepts>
#include <utility>

#include "proximity/binary/layouts.hpp"
#include "proximity/common/pair_query.hpp"

namespace pluck::accel {

/// Recurses once per level of either tree, which the builder bounds.
template <class Layout, class Tests, class Query>
class PairTraversal {
public:
    PairTraversal(const Layout& a, const Layout& b, Query& query)
        : a_(a), b_(b), query_(query), tests_(query) {}

    void run() {
        const Visit a = visit_a(0), b = visit_b(0);
        ++query_.cost.volume_tests;
        if constexpr (is_distance) {
            if (may_improve(gap(a, b))) descend(a, b);
        } else {
            if (tests_.overlap(a.volume, b.volume)) descend(a, b);
        }
    }

private:
    static constexpr bool is_distance = std::same_as<Query, DistanceQuery>;

    // A node with its volume decoded, in A's frame.
    struct Visit {
        decltype(std::declval<Layout>().volume(0)) volume;
        Link link;
    };

    Visit visit_a(std::uint32_t node) const { return {a_.volume(node), a_.link(node)}; }
    Visit visit_b(std::uint32_t node) const {
        return {tests_.placed(b_.volume(node)), b_.link(node)};
    }

    // Opens the larger volume, but never a leaf.
    static bool opens_a(const Visit& a, const Visit& b) {
        if (a.link.is_leaf() || b.link.is_leaf()) return b.link.is_leaf();
        return descent_size(a.volume) >= descent_size(b.volume);
    }

    [[gnu::flatten]] void descend(const Visit& a, const Visit& b) {
        if (a.link.is_leaf() && b.link.is_leaf()) {
            std::uint32_t lone_a = 0, lone_b = 0;
            query_.test(a_.triangles(a.link, lone_a), b_.triangles(b.link, lone_b));
        } else if (opens_a(a, b)) {
            try_pairs(visit_a(a.link.node()), b, visit_a(a.link.node() + 1), b);
        } else {
            try_pairs(a, visit_b(b.link.node()), a, visit_b(b.link.node() + 1));
        }
    }

    void try_pairs(const Visit& a0, const Visit& b0, const Visit& a1, const Visit& b1)
        requires(!is_distance)
    {
        query_.cost.volume_tests += 2;
        const bool first = tests_.overlap(a0.volume, b0.volume);
        const bool second = tests_.overlap(a1.volume, b1.volume);
        if (first) descend(a0, b0);
        if (second && !query_.done()) descend(a1, b1);
    }

    // The nearer pair goes first, since what it finds often rules out the other.
    void try_pairs(const Visit& a0, const Visit& b0, const Visit& a1, const Visit& b1)
        requires(is_distance)
    {
        query_.cost.volume_tests += 2;
        const double gap0 = gap(a0, b0), gap1 = gap(a1, b1);
        const bool swap = gap1 < gap0;
        if (!may_improve(std::min(gap0, gap1))) return;
        descend(swap ? a1 : a0, swap ? b1 : b0);
        if (may_improve(std::max(gap0, gap1))) descend(swap ? a0 : a1, swap ? b0 : b1);
    }

    double gap(const Visit& a, const Visit& b) const {
        return tests_.gap(a.volume, b.volume, query_.bound());
    }

    bool may_improve(double gap) const { return gap <= query_.bound() && !query_.done(); }

    const Layout &a_, &b_;
    Query& query_;
    const Tests tests_;
};

}  // namespace pluck::accel
