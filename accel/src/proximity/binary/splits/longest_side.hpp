// The split of Larsson and Akenine-Moeller: through the middle of the longest side of the box
// around the triangles, unless that is too unbalanced.
#pragma once

#include "proximity/binary/splits/fitted_rule.hpp"

namespace pluck::accel {

/// Sorts two or more triangles into two sides, and returns where the second begins.
std::uint32_t partition_longest_side(TriangleList& triangles, Range range);

template <Volume V>
Split<FittedGroup<V>> longest_side_split(FittedRule<V>& rule, const FittedGroup<V>& group) {
    return rule.cut(group, partition_longest_side(rule.triangles(), group.range));
}

}  // namespace pluck::accel
