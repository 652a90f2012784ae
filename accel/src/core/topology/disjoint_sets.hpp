#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace pluck::accel {

class DisjointSets {
public:
    explicit DisjointSets(std::size_t size) : parents_(size) {
        std::iota(parents_.begin(), parents_.end(), 0u);
    }

    std::uint32_t find(std::uint32_t member) {
        while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
        return member;
    }

    void join(std::uint32_t a, std::uint32_t b) { parents_[find(a)] = find(b); }

private:
    std::vector<std::uint32_t> parents_;
};

}  // namespace pluck::accel
