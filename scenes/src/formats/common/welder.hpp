// Sharing vertices among triangles that each list their own.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "formats/common/raw_mesh.hpp"

namespace pluck::scenes {

/// Adds positions to a list, each only once. An open hash table, at most half full.
class Welder {
public:
    explicit Welder(std::vector<Vec3d>& positions, std::size_t expected = 0)
        : positions_(&positions) {
        resize(std::bit_ceil(std::max<std::size_t>(2 * expected, 256)));
    }

    /// A large table misses the cache each time, unless told ahead of `index_of`.
    void prefetch(Vec3d position) const {
        __builtin_prefetch(&slots_[hash(position) & (slots_.size() - 1)]);
    }

    std::uint32_t index_of(Vec3d position) {
        if (2 * positions_->size() >= slots_.size()) resize(2 * slots_.size());
        std::uint32_t& slot = slot_of(position);
        if (slot == no_index) {
            slot = static_cast<std::uint32_t>(positions_->size());
            reserve_more(*positions_, 1);
            positions_->push_back(position);
        }
        return slot;
    }

private:
    static std::uint64_t hash(Vec3d position) {
        std::uint64_t mixed = 0;
        for (const double value : {position.x, position.y, position.z}) {
            mixed ^= std::bit_cast<std::uint64_t>(value + 0.0);  // -0 becomes 0
            mixed = (mixed ^ mixed >> 32) * 0x9E3779B97F4A7C15;
        }
        return mixed >> 32;
    }

    std::uint32_t& slot_of(Vec3d position) {
        for (std::uint64_t i = hash(position);; ++i) {
            std::uint32_t& slot = slots_[i & (slots_.size() - 1)];
            if (slot == no_index || (*positions_)[slot] == position) return slot;
        }
    }

    void resize(std::size_t size) {
        discard(slots_);
        reserve_more(slots_, size);
        slots_.resize(size, no_index);
        for (std::uint32_t i = 0; i < positions_->size(); ++i) slot_of((*positions_)[i]) = i;
    }

    std::vector<Vec3d>* positions_;
    std::vector<std::uint32_t> slots_;
};

}  // namespace pluck::scenes
