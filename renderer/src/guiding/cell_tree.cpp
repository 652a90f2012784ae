#include "guiding/cell_tree.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace pluck::renderer {
namespace {

/// The axis along which the keys vary most, and their mean along it. The normal comes first until
/// it varies little, so that the two sides of a wall or a corner do not share a cell.
std::pair<std::uint32_t, float> choose_split(std::span<const CellKey> keys) {
    constexpr double even_normal_variance = 0.1;
    const auto count = static_cast<double>(keys.size());
    std::array<double, 6> mean{}, variance{};
    for (const CellKey& key : keys) {
        for (std::size_t axis = 0; axis < key.size(); ++axis) {
            const double offset = static_cast<double>(key[axis]) - keys[0][axis];
            mean[axis] += offset;
            variance[axis] += offset * offset;
        }
    }
    for (std::size_t axis = 0; axis < mean.size(); ++axis) {
        mean[axis] /= count;
        variance[axis] = variance[axis] / count - mean[axis] * mean[axis];
    }
    const auto normal = variance.begin() + 3;
    auto widest = std::max_element(normal, variance.end());
    if (*widest < even_normal_variance) widest = std::max_element(variance.begin(), normal);
    const auto axis = static_cast<std::uint32_t>(widest - variance.begin());
    return {axis, static_cast<float>(keys[0][axis] + mean[axis])};
}

}  // namespace

CellTree::CellTree(std::span<CellKey> keys, std::size_t most) : nodes_(1) {
    divide(0, keys, most, 0);
}

void CellTree::divide(std::uint32_t node, std::span<CellKey> keys, std::size_t most, int depth) {
    constexpr int deepest = 24;
    if (keys.size() > most && depth < deepest) {
        const std::pair<std::uint32_t, float> plane = choose_split(keys);
        const std::size_t beyond = std::ranges::partition(keys, [&](const CellKey& key) {
                                       return key[plane.first] <= plane.second;
                                   }).size();
        if (beyond > 0 && beyond < keys.size()) {
            const auto child = static_cast<std::uint32_t>(nodes_.size());
            nodes_.resize(child + 2);
            nodes_[node] = {plane.second, plane.first, child, cell_count_};
            divide(child, keys.first(keys.size() - beyond), most, depth + 1);
            divide(child + 1, keys.last(beyond), most, depth + 1);
            return;
        }
    }
    nodes_[node] = {std::numeric_limits<float>::infinity(), 0, node, cell_count_++};
}

CellTree::Range CellTree::neighbourhood(std::uint32_t cell, std::uint32_t most) const {
    Range range{0, cell_count_};
    for (std::uint32_t node = 0; range.end - range.begin > most;) {
        const std::uint32_t child = nodes_[node].first_child, middle = nodes_[child + 1].first_cell;
        (cell < middle ? range.end : range.begin) = middle;
        node = cell < middle ? child : child + 1;
    }
    return range;
}

// Several keys descend in step and without branches, so that their loads overlap.
void CellTree::locate(std::span<const CellKey> keys, std::span<std::uint32_t> cells) const {
    constexpr std::size_t abreast = 16;
    for (std::size_t first = 0; first < keys.size(); first += abreast) {
        const std::size_t count = std::min(abreast, keys.size() - first);
        const CellKey* const group = &keys[first];
        std::array<std::uint32_t, abreast> at{};
        // Children come after their parents, so the sum grows until all have arrived.
        for (std::uint32_t sum = 0, before = 1; sum != before;) {
            before = std::exchange(sum, 0);
            for (std::size_t i = 0; i < count; ++i) {
                const Node& node = nodes_[at[i]];
                at[i] = node.first_child + (group[i][node.axis] > node.split);
                sum += at[i];
            }
        }
        for (std::size_t i = 0; i < count; ++i) cells[first + i] = nodes_[at[i]].first_cell;
    }
}

}  // namespace pluck::renderer
