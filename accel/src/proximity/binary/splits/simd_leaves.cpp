#include "proximity/binary/splits/simd_leaves.hpp"

#include <algorithm>

namespace pluck::accel {
namespace {

using MaybeSplit = std::optional<Split<RssRule::Group>>;

// Corners are compared by place rather than by index, so that unwelded meshes form chains too.
int shared_corners(std::span<const Vec3f> a, std::span<const Vec3f> b) {
    int shared = 0;
    for (auto corner = a.begin(); corner != a.end(); ++corner) {
        const bool repeat = std::find(a.begin(), corner, *corner) != corner;
        shared += !repeat && std::ranges::find(b, *corner) != b.end();
    }
    return shared;
}

// Splits off the first triangle's chain, in which neighbours share at least `link` corners.
MaybeSplit split_off_chain(RssRule& rule, const RssRule::Group& group, int link) {
    TriangleList& triangles = rule.triangles();
    const auto corners = [&](std::uint32_t i) { return triangles.corners({i, i + 1}); };
    std::uint32_t chain_end = group.range.begin + 1;
    for (auto member = group.range.begin; member < chain_end; ++member) {
        for (auto other = chain_end; other < group.range.end; ++other) {
            if (shared_corners(corners(member), corners(other)) >= link) {
                triangles.swap(other, chain_end++);
            }
        }
    }
    if (chain_end == group.range.end) return std::nullopt;
    return rule.cut(group, chain_end);
}

MaybeSplit split_unless_dearer(RssRule& rule, const RssRule::Group& group, ChildCost cost) {
    const auto split = rule.split(group);
    if (cost(split.left) + cost(split.right) > cost(group)) return std::nullopt;
    return split;
}

}  // namespace

MaybeSplit SimdLeaves::divide(RssRule& rule, const RssRule::Group& group) const {
    if (group.range.size() > max_size) return rule.split(group);
    switch (heuristic) {
        case LeafHeuristic::area_split:
            return split_unless_dearer(rule, group, area_cost);
        case LeafHeuristic::volume_split:
            return split_unless_dearer(rule, group, volume_cost);
        case LeafHeuristic::chain_split:
            return split_off_chain(rule, group, 1);
        case LeafHeuristic::edge_split:
            return split_off_chain(rule, group, 2);
        case LeafHeuristic::no_split:
            break;
    }
    return std::nullopt;
}

}  // namespace pluck::accel
