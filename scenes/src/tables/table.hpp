// The rows of a table as numbers, in the order that their format wants them.
#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tables/preamble.hpp"
#include "text/line_reader.hpp"

namespace pluck::tables {

/// Throws InputError, naming the file and the line.
class Table {
public:
    /// Refers to the format, which must outlive it.
    Table(const std::filesystem::path& file, RowFormat& format, const TableOptions& options)
        : lines_(file), format_(format), preamble_(format, options.columns), warn_(options.warn) {}

    /// Reads one line, or the few of one row. Returns false at the end.
    bool advance();

    /// Those of the latest line; none unless it was a row.
    std::span<const double> values() const { return values_; }

    bool would_wait() const { return lines_.would_wait(); }

    /// For a fault in the latest row.
    [[noreturn]] void fail(std::string_view cause) const;

private:
    bool is_row(std::string_view line);
    void check_was_table() const;
    void split_row(std::string_view row);
    void split_matrix(std::string_view first_line);
    void read_row(std::string_view row);
    void check_other_columns();
    [[noreturn]] void fail_width(std::string_view row) const;
    double value_at(std::size_t position);
    void check_decimal_mark(std::string_view field);

    text::LineReader lines_;
    const RowFormat& format_;
    Preamble preamble_;
    std::function<void(std::string_view)> warn_;
    Layout layout_;
    bool in_rows_ = false;
    char decimal_mark_ = 0;

    std::size_t row_line_ = 0;
    Fields fields_;
    std::string joined_;
    std::vector<double> values_;
};

}  // namespace pluck::tables
