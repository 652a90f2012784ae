// Some of a wave's rows.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "simd/table.hpp"

namespace pluck::renderer {

class RowList {
public:
    std::span<const std::uint32_t> rows() const { return {rows_.data(), size_}; }
    void clear() { size_ = 0; }

    /// With no branch, which could not be predicted. No row may be offered twice.
    void add_if(bool chosen, std::uint32_t row) {
        rows_[size_] = row;
        size_ += chosen;
    }

private:
    std::array<std::uint32_t, wave_size> rows_;
    std::size_t size_ = 0;
};

}  // namespace pluck::renderer
