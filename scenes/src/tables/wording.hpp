// What the words in a table are: prose or names above the rows, labels or values within them.
#pragma once

#include <cstddef>
#include <string_view>

#include "tables/columns/names.hpp"

namespace pluck::tables {

/// How many names are such as headers have: components, times, angles, or numbered as "pos0" is.
std::size_t familiar_count(Names names);

/// Whether a line that `separator` parts into these names is a title or a remark, and no header.
/// It `stands_apart` if it is a comment, or is not parted as the rows are.
bool reads_as_prose(Names names, char separator, bool stands_apart);

/// Whether a line speaks of what a pose or a ray is made of: "pos quat(wxyz)", "start end".
bool names_groups(std::string_view line);

/// Whether none of the names tells anything about its column, as with "a,b,c".
bool say_nothing(Names names);

/// Whether a field of a column that is not understood holds a value, and not just a label.
bool holds_value(const ColumnName& column, std::string_view field);

}  // namespace pluck::tables
