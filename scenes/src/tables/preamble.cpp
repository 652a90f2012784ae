#include "tables/preamble.hpp"

#include <fmt/format.h>

#include "tables/fields.hpp"
#include "text/words.hpp"

namespace pluck::tables {
namespace {

void check_is_text(std::string_view line) {
    if (line.starts_with("version https://git-lfs")) {
        throw BadLine("this is a Git LFS pointer; fetch the file with \"git lfs pull\"");
    }
    if (line.starts_with("PK\3\4") || line.starts_with("ÐÏ\x11à")) {
        throw BadLine("this is a workbook or an archive; save the table as CSV");
    }
    if (line.find('\0') != std::string_view::npos) {
        throw BadLine("this is binary data, not a table in text");
    }
}

}  // namespace

std::optional<Layout> Preamble::read(std::string_view line, std::size_t line_number) {
    check_is_text(line);
    if (const auto comment = comment_text(line)) {
        // NumPy and others write the header as a comment.
        if (!header_is_certain_) read_header(line, comment);
        return std::nullopt;
    }
    if (!header_.empty() && is_row_of_units(line, named_)) return std::nullopt;
    if (looks_like_numbers(line) || fits_header(line)) return layout_from(line);
    if (read_header(line, std::nullopt)) return std::nullopt;
    if (header_is_certain_) return layout_from(line);
    read_title(line, line_number);
    return std::nullopt;
}

bool Preamble::read_header(std::string_view line, std::optional<std::string_view> comment) {
    const std::optional<Layout> layout = header_layout(comment.value_or(line), columns_);
    if (!layout) return false;
    named_ = *layout;
    header_ = line;
    header_is_certain_ = !comment && (named_.separator != ' ' || !named_.has_other_columns());
    return true;
}

void Preamble::read_title(std::string_view line, std::size_t line_number) {
    if (++titles_ > max_titles) {
        throw BadLine(
            fmt::format("no row of {} in the first {} lines", column_list(columns_), max_titles));
    }
    if (names_some_columns(line, columns_)) {
        partial_header_.emplace(fmt::format("the header {} lacks some of the columns {}",
                                            text::excerpt(line), column_list(columns_)),
                                line_number);
    }
}

bool Preamble::fits_header(std::string_view row) const {
    return !header_.empty() && row_separator(row, named_);
}

Layout Preamble::layout_from(std::string_view row) const {
    if (header_is_certain_ || fits_header(row)) {
        Layout layout = named_;
        layout.separator = row_separator(row, named_).value_or(named_.separator);
        return layout;
    }
    if (partial_header_) throw BadLine(*partial_header_);
    return unnamed_layout(row, columns_);
}

}  // namespace pluck::tables
