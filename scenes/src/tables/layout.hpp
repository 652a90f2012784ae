// Working out, from the top of a table, which field holds which column.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include <pluck/internal/number_table.hpp>

namespace pluck::tables {

using Columns = std::span<const TableColumn>;

/// What is wrong with a line. The reader adds the place.
struct BadLine : std::runtime_error {
    explicit BadLine(const std::string& cause, std::optional<std::size_t> line_number = {})
        : std::runtime_error(cause), line(line_number) {}

    /// If it is not the latest one read.
    std::optional<std::size_t> line;
};

struct Layout {
    char separator = ',';
    /// The number of fields in a row.
    std::size_t width = 0;
    /// The field of each column that the file has; those it lacks come last and are left out.
    std::vector<std::size_t> positions;
    /// Whether a header gave the positions.
    bool named = false;

    bool has_other_columns() const { return named && width > positions.size(); }
};

/// "x,y,z[,qx,qy,qz,qw]".
std::string column_list(Columns columns);

/// The layout that a line gives if it names every column needed. Throws BadLine if it names one
/// twice, only some of the optional ones, or angles in their place.
std::optional<Layout> header_layout(std::string_view line, Columns columns);

/// Whether a line is made like a header and names some of the columns.
bool names_some_columns(std::string_view line, Columns columns);

/// Whether a line gives the units of a header's columns: "mm,mm,[m],-".
bool is_row_of_units(std::string_view line, const Layout& header);

/// Whether a line is meant as a row of numbers, even if faulty, and not as a title.
bool looks_like_numbers(std::string_view line);

/// The layout of a table without a header, from its first row. Throws BadLine if none fits.
Layout unnamed_layout(std::string_view row, Columns columns);

/// The separator of the rows under a header, which scripts do not always give the same one.
/// Nothing if none puts a number under each column.
std::optional<char> row_separator(std::string_view row, const Layout& header);

}  // namespace pluck::tables
