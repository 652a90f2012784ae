// Numbering the corners of a mesh that agree in position and in something else.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "formats/common/raw_mesh.hpp"

namespace pluck::scenes {

/// Gives each pair of a position and a key a vertex number. The first pair of a position takes the
/// position's own number, and the others follow those in order. The positions are their own hash,
/// so a mesh that is coherent in memory is numbered without cache misses.
template <class Key>
class CornerTable {
public:
    explicit CornerTable(std::size_t positions) {
        reserve_more(entries_, positions + positions / 4);
        entries_.resize(positions);
    }

    std::uint32_t vertex(std::uint32_t position, const Key& key) {
        Entry& first = entries_[position];
        if (first.next == unused) first = {key, no_index};
        std::uint32_t vertex = position;
        for (int step = 0; vertex != no_index && step < max_search; ++step) {
            if (entries_[vertex].key == key) return vertex;
            vertex = entries_[vertex].next;
        }
        const Entry added{key, first.next};
        first.next = static_cast<std::uint32_t>(entries_.size());
        entries_.push_back(added);
        return entries_[position].next;
    }

    std::size_t size() const { return entries_.size(); }

    /// Extends the list of positions to one for each vertex.
    void repeat_positions(std::vector<Vec3d>& positions) const {
        const std::size_t count = positions.size();
        reserve_more(positions, size() - count);
        positions.resize(size());
        for (std::size_t i = 0; i < count; ++i) {
            for (auto next = entries_[i].next; next < unused; next = entries_[next].next)
                positions[next] = positions[i];
        }
    }

    /// A default-constructed `Key` for a position that no corner uses.
    const Key& key(std::uint32_t vertex) const { return entries_[vertex].key; }

private:
    static constexpr std::uint32_t unused = no_index - 1;
    /// Keeps the tip of a cone with a million facets linear in time, at the price of a repeat.
    static constexpr int max_search = 32;

    struct Entry {
        Key key{};
        /// The next with the same position, newest first.
        std::uint32_t next = unused;
    };
    std::vector<Entry> entries_;
};

}  // namespace pluck::scenes
