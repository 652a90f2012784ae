#include "core/build/round_robin.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>

#include <pluck/error.hpp>

#include "core/build/top_down.hpp"

namespace pluck::accel {
namespace {

constexpr int largest_leaf = 255;

// A leaf is a group that is small, or that is skinny along every axis and fits the layout.
struct SmallOrSkinny {
    std::uint32_t small_size, max_size;

    std::optional<Split<RoundRobin::Group>> divide(RoundRobin& rule,
                                                   const RoundRobin::Group& group) const {
        const auto& [range, box, axis] = group;
        if (range.size() <= small_size) return std::nullopt;
        const bool skinny =
            rule.is_skinny(box, 0) && rule.is_skinny(box, 1) && rule.is_skinny(box, 2);
        if (skinny && range.size() <= max_size) return std::nullopt;
        return rule.split(group);
    }
};

void check_round_robin(const RoundRobinOptions& options) {
    if (options.leaf_size < 1 || options.leaf_size > largest_leaf) {
        throw InputError("the leaf size must be from 1 to " + std::to_string(largest_leaf));
    }
    if (!(options.epsilon >= 0 && options.epsilon <= 1)) {
        throw InputError("epsilon must be from 0 to 1");
    }
}

}  // namespace

RoundRobin::RoundRobin(const Mesh& mesh, const RoundRobinOptions& options)
    : options_(options),
      count_(static_cast<std::uint32_t>(mesh.triangles().size())),
      primitives_(make_pages<Primitive>(count_)) {
    tbb::parallel_for(0u, count_, [&](std::uint32_t id) {
        const auto [a, b, c] = mesh.corners(id);
        const Vec3f centroid = (a + b + c) / 3.0f;
        primitives_[id] = {
            {min(a, min(b, c)), max(a, max(b, c))}, {centroid.x, centroid.y, centroid.z}, id};
    });
}

float RoundRobin::padding(const Box3f& box) const {
    return options_.epsilon * max_component(max(-box.lower, box.upper));
}

Split<RoundRobin::Group> RoundRobin::split(const Group& group) {
    for (int turn = 0; turn < 3; ++turn) {
        const int axis = (group.axis + turn) % 3;
        if (is_skinny(group.volume, axis)) continue;
        const std::uint32_t boundary = partition(group, axis);
        const bool unbalanced = boundary == group.range.begin || boundary == group.range.end;
        if (!unbalanced || !options_.avoid_empty_nodes) return divided(group.range, boundary, axis);
    }
    return cut(group, group.range.begin + group.range.size() / 2);
}

Split<RoundRobin::Group> RoundRobin::cut(const Group& group, std::uint32_t position) const {
    return divided(group.range, position, group.axis);
}

std::vector<std::uint32_t> RoundRobin::take_order() {
    std::vector<std::uint32_t> order(count_);
    tbb::parallel_for(0u, count_, [&](std::uint32_t i) { order[i] = primitives_[i].id; });
    primitives_.reset();
    return order;
}

RoundRobin::Group RoundRobin::group_of(Range range, int axis) const {
    Box3f volume;
    for (std::uint32_t i = range.begin; i < range.end; ++i) volume.extend(primitives_[i].box);
    return {range, volume, axis};
}

Split<RoundRobin::Group> RoundRobin::divided(Range range, std::uint32_t position, int axis) const {
    const int next = (axis + 1) % 3;
    return {group_of({range.begin, position}, next), group_of({position, range.end}, next), axis};
}

std::uint32_t RoundRobin::partition(const Group& group, int axis) {
    const float plane = group.volume.center()[axis];
    Primitive* const list = primitives_.get();
    const Primitive* boundary =
        std::partition(list + group.range.begin, list + group.range.end,
                       [&](const Primitive& entry) { return entry.centroid[axis] < plane; });
    return static_cast<std::uint32_t>(boundary - list);
}

BoxBvh build_round_robin(const Mesh& mesh, const RayTreeOptions& options) {
    check_round_robin(options.round_robin);
    const std::uint32_t room = is_wide(options.traversal) ? simd_leaf_size : largest_leaf;
    const auto leaf_size = static_cast<std::uint32_t>(options.round_robin.leaf_size);
    RoundRobin rule(mesh, options.round_robin);
    BoxBvh tree = build_top_down(rule, SmallOrSkinny{std::min(leaf_size, room), room});
    tbb::parallel_for(std::size_t{0}, tree.nodes.size(), [&](std::size_t i) {
        Box3f& box = tree.nodes[i].volume;
        if (box.empty()) return;
        const Vec3f margin = Vec3f{1, 1, 1} * rule.padding(box);
        box = {box.lower - margin, box.upper + margin};
    });
    return tree;
}

}  // namespace pluck::accel
