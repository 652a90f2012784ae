// Columns that belong together: the components of a vector, or the entries of a matrix.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "tables/columns/names.hpp"

namespace pluck::tables {

inline constexpr std::size_t no_field = ~std::size_t{0};

/// What the rest of the names says that a vector is.
enum class VectorRole {
    bare,
    position,
    start,
    end,
    direction,
    rotation,
    rotation_vector,
    axis,
    other,
    unknown
};

/// Columns whose names differ only in an x, y, z or w.
struct VectorColumns {
    std::vector<std::string> stem;
    VectorRole role = VectorRole::unknown;
    /// Of x, y, z and w. Only w can be `no_field`.
    std::array<std::size_t, 4> fields{no_field, no_field, no_field, no_field};
    /// A field whose name means the same as that of an earlier one.
    std::size_t repeat = no_field;

    bool has_w() const { return fields[3] != no_field; }
    bool may_be_place() const;
    /// Of a position: whether its name does not say whose it is, as "sensor_pos_x" does.
    bool is_plain_position() const;
};

/// Those that have x, y and z, from left to right. None is `is_bookkeeping`, but for loads in a
/// table that has no other place.
std::vector<VectorColumns> find_vectors(Names names);

/// Whether a name is that of some vector's component.
bool is_component(const ColumnName& name);

/// Fields by row and column, from names such as m00 or r11. The first three of both are there.
using MatrixColumns = std::array<std::array<std::size_t, 4>, 4>;

/// Throws BadLine if there are two.
std::optional<MatrixColumns> find_matrix(Names names);

}  // namespace pluck::tables
