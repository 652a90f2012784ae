// From a line of a table to its fields, and from a field to its number.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

namespace pluck::tables {

using Fields = std::vector<std::string_view>;

/// In the order they are tried. A space stands for any run of spaces and tabs.
inline constexpr std::array separators{';', ',', '\t', ' ', '|'};

/// Fills `fields`, without the blanks and quotes around each and without empty ones at the end.
/// Returns false if a quote is left open.
bool split(std::string_view line, char separator, Fields& fields);

/// The number that is all of `field`, written with a decimal point or a decimal comma.
std::optional<double> to_number(std::string_view field);

/// What follows the mark, if the line is a comment.
std::optional<std::string_view> comment_text(std::string_view line);

/// Drops a "# remark" that follows the fields.
std::string_view without_remark(std::string_view line);

/// Whether there is nothing but separators and quotes, as in an empty row of a spreadsheet.
bool is_empty_row(std::string_view line);

}  // namespace pluck::tables
