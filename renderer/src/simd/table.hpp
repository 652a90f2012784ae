// Records stored field by field, so that scalar code sees rows and SIMD code sees columns.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#include <pluck/accel/vec.hpp>

namespace pluck::renderer {

/// A record is a template over the types of its fields. With these it describes one path; with
/// `Packet`, in the kernels, one path in each lane.
struct Scalar {
    using Real = float;
    using Vector = Vec3f;
    using Index = std::uint32_t;
};

template <template <class> class Record>
inline constexpr std::size_t field_count = sizeof(Record<Scalar>) / sizeof(float);

/// The most paths that advance together: enough to keep the tree's queues full after most of them
/// have ended, and few enough for their tables to stay in the second-level cache.
inline constexpr std::size_t wave_size = 2048;

/// How far ahead of their rows stages prefetch.
inline constexpr std::size_t rows_ahead = 32;

template <template <class> class Record>
class Table {
public:
    std::size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    void resize(std::size_t size) { size_ = size; }
    void clear() { size_ = 0; }

    /// Leaves this many rows, all zero.
    void reset(std::size_t size) {
        size_ = size;
        for (float* column : columns_) std::memset(column, 0, size * sizeof(float));
    }

    // Rows are copied a field at a time, which lets the compiler keep them in registers and drop
    // the fields that are not used.
    [[gnu::always_inline]] Record<Scalar> operator[](std::size_t row) const {
        Record<Scalar> record;
#pragma GCC unroll 32
        for (std::size_t f = 0; f < field_count<Record>; ++f) {
            std::memcpy(reinterpret_cast<char*>(&record) + f * sizeof(float), &columns_[f][row],
                        sizeof(float));
        }
        return record;
    }

    [[gnu::always_inline]] void set(std::size_t row, const Record<Scalar>& record) {
#pragma GCC unroll 32
        for (std::size_t f = 0; f < field_count<Record>; ++f) {
            float value;
            std::memcpy(&value, reinterpret_cast<const char*>(&record) + f * sizeof value,
                        sizeof value);
            columns_[f][row] = value;
        }
    }

    void push_back(const Record<Scalar>& record) { set(size_++, record); }

    float* column(std::size_t field) { return columns_[field]; }
    const float* column(std::size_t field) const { return columns_[field]; }

private:
    // The spare rows take stores and prefetches past the last, and put columns in different cache
    // sets.
    alignas(64) float columns_[field_count<Record>][wave_size + rows_ahead + 16] = {};
    std::size_t size_ = 0;
};

}  // namespace pluck::renderer
