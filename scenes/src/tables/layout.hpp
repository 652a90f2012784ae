// Telling headers, titles and rows apart, and how each parts its fields.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tables/columns/row_format.hpp"
#include "tables/fields.hpp"

namespace pluck::tables {

struct Layout {
    char separator = ',';
    /// One for each field of a row.
    std::vector<ColumnName> names;
    Selection selection;
    /// Where the names come from, for messages. Only a header's let a row end early.
    std::string_view source = "first row";
    /// More than one for a matrix that is written as a matrix.
    std::size_t lines_per_row = 1;

    bool has_header() const { return source == "header"; }
    bool has_other_columns() const {
        return source != "first row" && names.size() > selection.fields.size();
    }
};

/// The names in a line. A unit that stands apart, as in "x [m] y [m]", goes with the one before.
std::vector<ColumnName> header_names(std::string_view line, char separator);

/// If a line names so many vectors, or a matrix: its separator and names, and as the selection some
/// fields that must hold numbers.
std::optional<Layout> header_layout(std::string_view line, std::size_t vectors);

/// Whether a line is made like a header and names some components.
bool names_some_columns(std::string_view line);

/// The units in a line of nothing else, "mm,mm,[deg],-", with an empty one for each dash.
std::optional<std::vector<std::string>> row_of_units(std::string_view line);

/// Whether a line is meant as a row of numbers, even if faulty, and not as a title.
bool looks_like_numbers(std::string_view line);

/// The separator that finds the most numbers in a row, and the fields it gives.
char best_separator(std::string_view row, Fields& fields);

/// The separator of the rows under a header, which scripts do not always give the same one.
/// Nothing if none puts a number in each selected field.
std::optional<char> row_separator(std::string_view row, const Layout& header);

}  // namespace pluck::tables
