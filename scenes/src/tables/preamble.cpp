#include "tables/preamble.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <pluck/error.hpp>

#include "tables/bad_line.hpp"
#include "tables/wording.hpp"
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

// A remark under a header can name columns too: "unit of x y z is m".
bool is_remark_on(const Layout& header, const Layout& later) {
    const std::size_t known = familiar_count(header.names), now = familiar_count(later.names);
    return later.separator == ' ' && now <= known &&
           later.names.size() - now > header.names.size() - known;
}

// pandas numbers the columns that have no names.
void note_numbered_header(const Fields& fields, Selection& selection) {
    for (std::size_t i = 0; i < fields.size(); ++i) {
        if (fields[i] != fmt::to_string(i)) return;
    }
    if (!selection.assumption.empty()) selection.assumption += "; ";
    selection.assumption +=
        "the first row, 0,1,2 and so on, is answered like the others; if it is a header from "
        "pandas, save the table with header=False";
}

}  // namespace

// A comment may introduce its names: "# columns: x y z".
std::string_view Preamble::Line::content() const {
    if (!is_comment) return text;
    const std::string_view rest = comment_text(text).value_or("");
    const std::size_t colon = rest.find(": ");
    return colon < rest.find_first_of(",;\t") && !header_layout(rest.substr(0, colon), 1)
               ? rest.substr(colon + 2)
               : rest;
}

Preamble::Preamble(RowFormat& format, std::string_view columns) : format_(format) {
    if (columns.empty()) return;
    Layout& layout =
        listed_.emplace(Layout{.names = listed_names(columns), .source = "list of --columns"});
    list_is_open_ = layout.names.back().text == "...";
    if (list_is_open_) layout.names.pop_back();
    try {
        select(layout, "--columns", std::nullopt);
    } catch (const BadLine& bad) {
        throw InputError(bad.what());
    }
}

std::optional<Layout> Preamble::read(std::string_view line, std::size_t line_number) {
    check_is_text(line);
    const Line current{std::string(line), line_number, comment_text(line).has_value()};
    if (auto units = row_of_units(current.content());
        units && !(latest_.empty() && header_.text.empty())) {
        units_ = std::move(*units);
    } else if (current.is_comment) {
        // NumPy and others write the header as a comment.
        if (!header_is_certain_ && !read_header(current)) read_title(current);
    } else if (looks_like_numbers(line) || fits_names(line)) {
        return layout_from(line);
    } else if (!read_header(current)) {
        if (header_is_certain_) return layout_from(line);
        read_title(current);
    }
    return std::nullopt;
}

bool Preamble::read_header(const Line& line) {
    std::optional<Layout> layout = header_layout(line.content(), format_.vectors_needed());
    if (!layout) return false;
    if (line.is_comment && !header_.text.empty() && is_remark_on(named_, *layout)) return false;
    named_ = std::move(*layout);
    header_ = line;
    header_is_certain_ = !line.is_comment && (named_.separator != ' ' ||
                                              familiar_count(named_.names) == named_.names.size());
    return true;
}

void Preamble::read_title(const Line& line) {
    if (!line.is_comment && ++titles_ > max_titles) {
        throw BadLine(
            fmt::format("no row of {} in the first {} lines", format_.usual_columns(), max_titles));
    }
    if (!line.is_comment && names_some_columns(line.text)) partial_header_ = line;
    constexpr std::size_t most_kept = 16;
    latest_.push_front(line);
    if (latest_.size() > most_kept) latest_.pop_back();
}

bool Preamble::fits_names(std::string_view row) const {
    return listed_ ? row_separator(row, *listed_).has_value()
                   : !header_.text.empty() && row_separator(row, named_);
}

// A line with a name for each column is a header, whatever the names are.
bool Preamble::find_unfamiliar_header(std::string_view row) {
    Fields fields;
    const char rows_separator = best_separator(without_remark(row), fields);
    const bool blanks_part_rows = rows_separator == ' ' || rows_separator == '\t';
    for (const Line& line : latest_) {
        for (const char separator : separators) {
            std::vector<ColumnName> names = header_names(line.content(), separator);
            const auto is_number = [](const ColumnName& n) {
                return to_number(n.text).has_value();
            };
            if (names.size() != fields.size() || std::ranges::any_of(names, is_number)) continue;
            // Where commas part the rows, a header would have them too.
            const bool stands_apart = line.is_comment || !blanks_part_rows;
            if (reads_as_prose(names, separator, stands_apart)) continue;
            named_ = {.separator = rows_separator, .names = std::move(names), .source = "header"};
            header_ = line;
            return true;
        }
    }
    return false;
}

Layout Preamble::layout_from(std::string_view row) {
    if (listed_) {
        if (header_.text.empty()) find_unfamiliar_header(row);  // to know it if it comes again
        return listed_layout(row);
    }
    if (header_is_certain_ || fits_names(row) || find_unfamiliar_header(row))
        return named_layout(row);
    if (partial_header_) {
        throw BadLine(fmt::format("the header {} lacks some of the columns {}; {}",
                                  text::excerpt(partial_header_->text), format_.usual_columns(),
                                  columns_advice),
                      partial_header_->number);
    }
    return unnamed_layout(row);
}

Layout Preamble::listed_layout(std::string_view row) {
    Layout layout = *listed_;
    Fields fields;
    layout.separator = best_separator(without_remark(row), fields);
    if (list_is_open_ && fields.size() > layout.names.size())
        layout.names.resize(fields.size(), ColumnName("_"));
    const bool is_matrix =
        layout.selection.fields.size() == layout.names.size() && layout.names.size() >= 12;
    if (is_matrix && fields.size() == 4) layout.lines_per_row = layout.names.size() / 4;
    if (layout.separator == '\t' && std::ranges::count(fields, "") > 0 &&
        fields.size() > layout.names.size())
        layout.separator = ' ';
    if (header_.text.empty()) note_numbered_header(fields, layout.selection);
    return layout;
}

Layout Preamble::named_layout(std::string_view row) {
    Layout layout = named_;
    layout.separator = row_separator(row, named_).value_or(named_.separator);
    for (std::size_t i = 0; i < std::min(units_.size(), layout.names.size()); ++i) {
        if (!layout.names[i].unit) layout.names[i].unit = ColumnName("[" + units_[i] + "]").unit;
    }
    const std::string subject = "the header " + text::excerpt(header_.text);
    const std::string_view columns = format_.unnamed_columns(layout.names.size());
    const bool in_order = format_.has_one_order() && !columns.empty() && say_nothing(layout.names);
    if (in_order) layout.names = listed_names(columns);
    select(layout, subject, header_.number);
    if (in_order) {
        layout.selection.assumption = fmt::format("taking {} as --columns {}", subject, columns);
    }
    return layout;
}

Layout Preamble::unnamed_layout(std::string_view row) {
    Fields fields;
    Layout layout{.separator = best_separator(without_remark(row), fields)};
    // Whoever lines up numbers with tabs may use several, or spaces too.
    if (layout.separator == '\t') split(without_remark(row), layout.separator = ' ', fields);
    // A spreadsheet's table need not start in its first column.
    const std::size_t margin =
        std::ranges::find_if_not(fields, &std::string_view::empty) - fields.begin();
    const std::size_t count = fields.size() - margin;
    const std::string_view columns = format_.unnamed_columns(count);
    if (columns.empty()) {
        throw BadLine(fmt::format(
            "{} fields where {} is expected; name the columns in a header or with --columns{}",
            count, format_.usual_columns(),
            layout.separator == ',' && count > 3
                ? " or, if these are decimal commas, part the fields by semicolons"
                : ""));
    }
    layout.names = listed_names(columns);
    layout.names.insert(layout.names.begin(), margin, ColumnName(""));
    select(layout, "the first row", std::nullopt);
    Selection& selection = layout.selection;
    for (std::size_t i = 0; i < margin; ++i) selection.unexplained.push_back(i);
    const bool is_described = count > 3 && std::ranges::any_of(latest_, [](const Line& line) {
                                  return names_groups(line.text);
                              });
    if (count > 7 || is_described || !header_.text.empty()) {
        selection.assumption =
            fmt::format("no header fits the rows, so they are taken as --columns {}", columns);
    }
    note_numbered_header(fields, selection);
    return layout;
}

void Preamble::select(Layout& layout, const std::string& subject, std::optional<std::size_t> line) {
    try {
        layout.selection = format_.select(layout.names);
    } catch (const BadLine& bad) {
        throw BadLine(subject + ' ' + bad.what(), line);
    }
}

}  // namespace pluck::tables
