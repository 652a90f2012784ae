#include "proximity/wide/traversal/frontier.hpp"

#include <algorithm>

namespace pluck::accel {

std::size_t Frontier::nearest() const {
    return std::min_element(gaps.data(), gaps.data() + size) - gaps.data();
}

void Frontier::grow(std::size_t capacity) {
    for (auto& list : indices) list.resize(capacity);
    gaps.resize(capacity);
}

Frontiers& Frontiers::fresh() {
    thread_local Frontiers lists;
    lists.pending.size = lists.batch.size = lists.leaves.size = 0;
    return lists;
}

}  // namespace pluck::accel
