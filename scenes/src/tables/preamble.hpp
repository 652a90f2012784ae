// The lines above a table's rows: titles, comments and perhaps a header.
#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tables/layout.hpp"

namespace pluck::tables {

/// Is given each line that is not empty until it finds the first row. Throws BadLine.
class Preamble {
public:
    /// With more titles than this, it is some other kind of file.
    static constexpr std::size_t max_titles = 10'000;

    /// Refers to the format, and prepares it for the rows. `columns` are those of `TableOptions`.
    Preamble(RowFormat& format, std::string_view columns);

    /// The layout of the table, if this line is its first row.
    std::optional<Layout> read(std::string_view line, std::size_t line_number);

    /// The line that names the columns, or an empty one.
    const std::string& header() const { return header_.text; }

private:
    struct Line {
        std::string text;
        std::size_t number = 0;
        bool is_comment = false;

        std::string_view content() const;
    };

    bool read_header(const Line& line);
    void read_title(const Line& line);
    bool fits_names(std::string_view row) const;
    bool find_unfamiliar_header(std::string_view row);
    Layout layout_from(std::string_view row);
    Layout listed_layout(std::string_view row);
    Layout named_layout(std::string_view row);
    Layout unnamed_layout(std::string_view row);
    void select(Layout& layout, const std::string& subject, std::optional<std::size_t> line);

    RowFormat& format_;
    std::optional<Layout> listed_;
    bool list_is_open_ = false;  // it ends with "..."

    Line header_;
    Layout named_;
    /// A title or comment can name the columns in passing: "the x y z of each probe".
    bool header_is_certain_ = false;
    std::vector<std::string> units_;

    std::size_t titles_ = 0;
    std::deque<Line> latest_;  // titles and comments, the last one first
    std::optional<Line> partial_header_;
};

}  // namespace pluck::tables
