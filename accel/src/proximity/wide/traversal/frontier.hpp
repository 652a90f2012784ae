// The work that a breadth-first traversal has yet to do.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace pluck::accel {

/// A list of pairs of indices, each with the gap found between what they stand for.
struct Frontier {
    std::array<std::vector<std::uint32_t>, 2> indices;
    std::vector<float> gaps;
    std::size_t size = 0;

    /// For so many more entries, and a register's worth of spill beyond them.
    void make_room(std::size_t count) {
        if (const std::size_t needed = size + count + 8; needed > gaps.size()) grow(2 * needed);
    }

    std::array<std::uint32_t, 2> operator[](std::size_t i) const {
        return {indices[0][i], indices[1][i]};
    }

    /// The entry with the least gap. There must be one.
    std::size_t nearest() const;

private:
    void grow(std::size_t capacity);
};

/// Each round of a traversal moves a batch from the end of `pending`, and opens it into `pending`
/// and `leaves`. While all that is pending fits a batch the traversal is breadth-first; beyond that
/// it goes depth-first by batches, which bounds its memory.
struct Frontiers {
    Frontier pending, batch, leaves;

    /// The calling thread's own, emptied. They keep their memory from one query to the next.
    static Frontiers& fresh();
};

}  // namespace pluck::accel
