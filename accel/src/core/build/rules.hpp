// The two ways to steer the top-down builder: where to split, and when to stop.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/build/binary_bvh.hpp"

namespace pluck::accel {

/// Positions in a split rule's list of primitives.
struct Range {
    std::uint32_t begin = 0, end = 0;

    std::uint32_t size() const { return end - begin; }
};

template <class Group>
struct Split {
    Group left, right;
    /// The axis, 0 to 2, along which `left` comes first; any for a rule with no use for it.
    int axis = 0;
};

/// A split rule owns a list of primitives and sorts it into groups. A group is a `range` of the
/// list, the `volume` around it, and whatever else the rule wants to hand down. The builder calls
/// `split` and `cut` from many threads, on disjoint groups.
template <class R>
concept SplitRule = Volume<decltype(R::Group::volume)> &&
                    requires(R rule, const typename R::Group group, std::uint32_t position) {
                        { group.range } -> std::convertible_to<Range>;
                        { rule.root() } -> std::same_as<typename R::Group>;
                        // Reorders two or more primitives into the best two groups the rule can
                        // find.
                        { rule.split(group) } -> std::same_as<Split<typename R::Group>>;
                        // Divides a group at a position in the list, as it stands.
                        { rule.cut(group, position) } -> std::same_as<Split<typename R::Group>>;
                        // The ids in their final order; the last call the rule gets.
                        { rule.take_order() } -> std::same_as<std::vector<std::uint32_t>>;
                    };

/// A leaf rule is asked about each group of two or more, and returns its split or nothing for a
/// leaf. `max_size` is the most primitives it ever leaves together.
template <class L, class R>
concept LeafRule = requires(const L leaf_rule, R rule, const typename R::Group group) {
    { leaf_rule.max_size } -> std::convertible_to<std::uint32_t>;
    { leaf_rule.divide(rule, group) } -> std::same_as<std::optional<Split<typename R::Group>>>;
};

/// Splits until a group is small enough.
struct SizeLimit {
    std::uint32_t max_size = 1;

    template <SplitRule R>
    std::optional<Split<typename R::Group>> divide(R& rule, const typename R::Group& group) const {
        if (group.range.size() <= max_size) return std::nullopt;
        return rule.split(group);
    }
};

}  // namespace pluck::accel
