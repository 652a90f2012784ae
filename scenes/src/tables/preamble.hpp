// The lines above a table's rows: titles, comments and perhaps a header.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "tables/layout.hpp"

namespace pluck::tables {

/// Is given each line that is not empty until it finds the first row. Throws BadLine.
class Preamble {
public:
    /// With more titles than this, it is some other kind of file.
    static constexpr std::size_t max_titles = 10'000;

    explicit Preamble(Columns columns) : columns_(columns) {}

    /// The layout of the table, if this line is its first row.
    std::optional<Layout> read(std::string_view line, std::size_t line_number);

    /// The line that names the columns, or an empty one.
    const std::string& header() const { return header_; }

private:
    bool read_header(std::string_view line, std::optional<std::string_view> comment);
    void read_title(std::string_view line, std::size_t line_number);
    bool fits_header(std::string_view row) const;
    Layout layout_from(std::string_view row) const;

    Columns columns_;
    std::string header_;
    Layout named_;
    /// A title or comment can name the columns in passing: "the x y z of each probe".
    bool header_is_certain_ = false;

    std::size_t titles_ = 0;
    /// What to report if no better header comes.
    std::optional<BadLine> partial_header_;
};

}  // namespace pluck::tables
