// A k-d tree that divides surfaces into cells, by their normal and then by their position.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include <pluck/accel/vec.hpp>

namespace pluck::renderer {

/// A position, and then a normal.
using CellKey = std::array<float, 6>;

inline CellKey cell_key(Vec3f position, Vec3f normal) {
    return {position.x, position.y, position.z, normal.x, normal.y, normal.z};
}

class CellTree {
public:
    /// Divides the keys, which it reorders, until no cell has more than `most` that differ.
    explicit CellTree(std::span<CellKey> keys = {}, std::size_t most = 1);

    std::size_t cell_count() const { return cell_count_; }

    /// Finds the cell of each key.
    void locate(std::span<const CellKey> keys, std::span<std::uint32_t> cells) const;

    /// Cells with consecutive numbers.
    struct Range {
        std::uint32_t begin, end;
    };

    /// The largest subtree that holds this cell and has no more than `most`, which is at least 1.
    Range neighbourhood(std::uint32_t cell, std::uint32_t most) const;

private:
    /// A leaf is its own first child, and no key is beyond its split.
    struct Node {
        float split;
        std::uint32_t axis, first_child, first_cell;
    };

    void divide(std::uint32_t node, std::span<CellKey> keys, std::size_t most, int depth);

    std::vector<Node> nodes_;
    std::uint32_t cell_count_ = 0;
};

}  // namespace pluck::renderer
