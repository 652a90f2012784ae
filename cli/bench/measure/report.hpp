// The results of a benchmark, and the three ways to print them.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "bench/measure/machine.hpp"

namespace pluck::bench {

/// The first kind is a value that does not apply. A list, such as one number per frame, is only
/// printed in JSON.
using Value =
    std::variant<std::monostate, bool, std::uint64_t, double, std::string, std::vector<double>>;

using Row = std::vector<Value>;
using Fields = std::vector<std::pair<std::string, Value>>;

struct Column {
    /// For JSON and CSV, which give every digit.
    std::string key;
    /// For the table, which leaves the column out if this is empty.
    std::string heading;
    /// The table shows a number times `scale`, to so many decimals.
    int decimals = 0;
    double scale = 1;
};

struct Report {
    /// As in `pluck bench NAME`.
    std::string benchmark;
    /// What holds for all rows, by key.
    Fields settings;
    std::vector<Column> columns;
    /// A value for each column. The table leaves a blank line where the first one changes.
    std::vector<Row> rows;
    Machine machine = this_machine();
};

/// The headings and then each row, with text to the left and numbers to the right.
std::vector<std::string> aligned_lines(std::span<const Column> columns, std::span<const Row> rows);

/// For a person: the machine and settings, then aligned columns.
std::string as_table(const Report& report);

/// A header and the rows, each ending with the settings and the machine.
std::string as_csv(const Report& report);

/// An object with `benchmark`, `cpu`, `compiler`, `isa`, `threads`, the settings, and `results`,
/// which has an object for each row.
std::string as_json(const Report& report);

}  // namespace pluck::bench
