#include "tables/table.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <pluck/error.hpp>

#include "tables/bad_line.hpp"
#include "tables/wording.hpp"
#include "text/words.hpp"

namespace pluck::tables {
namespace {

/// A spreadsheet that held whole rows in single cells saves each in quotes.
std::string_view unwrapped(std::string_view line) {
    const bool wrapped = line.starts_with('"') && line.find('"', 1) == line.size() - 1;
    return wrapped ? line.substr(1, line.size() - 2) : line;
}

/// "1,250", but not "0,250" or "1,25".
bool could_be_thousands(std::string_view number) {
    if (number.starts_with('-') || number.starts_with('+')) number.remove_prefix(1);
    const std::size_t comma = number.find(',');
    return comma >= 1 && comma <= 3 && number.size() == comma + 4 && number[0] != '0';
}

/// As a spreadsheet has under its rows.
bool is_summary_label(std::string_view field) {
    return !field.empty() && field[0] >= 'A' &&
           is_among(text::lower_case(field), {"total", "totals", "sum", "mean", "average"});
}

}  // namespace

bool Table::advance() {
    values_.clear();
    const std::optional<std::string_view> line = lines_.next();
    if (!line) {
        check_was_table();
        return false;
    }
    row_line_ = lines_.line_number();
    try {
        const std::string_view row = unwrapped(*line);
        if (is_row(row)) read_row(row);
    } catch (const BadLine& bad) {
        row_line_ = bad.line.value_or(lines_.line_number());
        fail(bad.what());
    }
    return true;
}

void Table::fail(std::string_view cause) const {
    throw InputError(fmt::format("{}:{}: {}", lines_.name(), row_line_, cause));
}

bool Table::is_row(std::string_view line) {
    if (is_empty_row(line)) return false;
    // Tables joined end to end repeat their header.
    if (in_rows_) return !comment_text(line) && line != preamble_.header();
    std::optional<Layout> layout = preamble_.read(line, lines_.line_number());
    if (layout) layout_ = std::move(*layout);
    in_rows_ = layout.has_value();
    return in_rows_;
}

void Table::check_was_table() const {
    if (in_rows_ || !preamble_.header().empty()) return;
    throw InputError(
        fmt::format("{}: {}; expected rows of {}", lines_.name(),
                    lines_.line_number() == 0 ? "it is empty" : "it has no rows of numbers",
                    format_.usual_columns()));
}

/// A quoted note in another column may run over several lines.
void Table::split_row(std::string_view row) {
    if (!layout_.has_other_columns()) row = without_remark(row);
    if (split(row, layout_.separator, fields_)) return;
    const std::size_t first_line = lines_.line_number();
    joined_ = row;
    for (;;) {
        const std::optional<std::string_view> more = lines_.next();
        if (!more || joined_.size() > text::LineReader::max_line) {
            throw BadLine("a quote is never closed", first_line);
        }
        joined_.append(" ").append(*more);
        const bool closes = std::ranges::count(*more, '"') % 2 == 1;
        if (closes) break;
    }
    if (!split(joined_, layout_.separator, fields_))
        throw BadLine("a quote is misplaced", first_line);
}

void Table::split_matrix(std::string_view first_line) {
    joined_.clear();
    std::string_view line = first_line;
    for (std::size_t count = 0;;) {
        if (!is_empty_row(line) && !comment_text(line)) {
            split(without_remark(line), layout_.separator, fields_);
            if (fields_.size() != 4)
                throw BadLine("a line of the matrix does not have four numbers");
            for (const std::string_view field : fields_) joined_.append(field).push_back(';');
            if (++count == layout_.lines_per_row) break;
        }
        const std::optional<std::string_view> next = lines_.next();
        if (!next) throw BadLine("the last matrix is cut off");
        line = *next;
    }
    split(joined_, ';', fields_);
}

void Table::read_row(std::string_view row) {
    layout_.lines_per_row > 1 ? split_matrix(row) : split_row(row);
    // Only a separator that marks empty fields lets a row leave off those at its end.
    const bool may_be_short = layout_.has_header() && layout_.separator != ' ';
    const std::size_t width = layout_.names.size();
    if (fields_.size() > width || (fields_.size() < width && !may_be_short)) {
        fail_width(joined_.empty() ? row : joined_);
    }
    check_other_columns();
    for (const std::size_t position : layout_.selection.fields)
        values_.push_back(value_at(position));
    joined_.clear();
}

void Table::check_other_columns() {
    Selection& selection = layout_.selection;
    const auto is_numeric = [&](std::size_t i) {
        return i < fields_.size() && holds_value(layout_.names[i], fields_[i]);
    };
    // Every row is looked at, as the first may have left such a column empty.
    if (std::ranges::any_of(selection.unexplained, is_numeric)) {
        std::erase_if(selection.unexplained, std::not_fn(is_numeric));
        throw BadLine(fmt::format(
            "the column {} is not understood, and its numbers could change the answer; {}",
            quoted_names(layout_.names, selection.unexplained), columns_advice));
    }
    if (!warn_) return;
    if (layout_.has_other_columns() && !fields_.empty() && is_summary_label(fields_[0])) {
        warn_(fmt::format("{}:{}: the row {} is answered like the others", lines_.name(), row_line_,
                          text::excerpt(fields_[0])));
    }
    if (!selection.assumption.empty()) {
        warn_(fmt::format("{}: {}", lines_.name(), std::exchange(selection.assumption, {})));
    }
    if (std::ranges::any_of(selection.passed_over, is_numeric)) {
        std::erase_if(selection.passed_over, std::not_fn(is_numeric));
        warn_(fmt::format(
            "{}: passing over {}, as the other columns are enough; --columns can say so",
            lines_.name(), quoted_names(layout_.names, selection.passed_over)));
        selection.passed_over.clear();
    }
}

void Table::fail_width(std::string_view row) const {
    const bool by_commas = fields_.size() > layout_.names.size() && layout_.separator == ',';
    throw BadLine(
        fmt::format("{} has {} field{} where the {} has {}{}", text::excerpt(row), fields_.size(),
                    fields_.size() == 1 ? "" : "s", layout_.source, layout_.names.size(),
                    by_commas ? "; with decimal commas, part the fields by semicolons" : ""));
}

double Table::value_at(std::size_t position) {
    const std::string& name = layout_.names[position].text;
    if (position >= fields_.size() || fields_[position].empty()) {
        throw BadLine(fmt::format("there is no value for {}", name));
    }
    const std::string_view field = fields_[position];
    const std::optional<double> value = to_number(field);
    if (!value) {
        const bool grouped = field.find_first_not_of("+-0123456789.,' ") == field.npos &&
                             field.find_first_of(".,' ") != field.find_last_of(".,' ");
        throw BadLine(fmt::format("{} is {}, which is not a number{}", name, text::excerpt(field),
                                  grouped ? "; leave out thousands separators" : ""));
    }
    check_decimal_mark(field);
    return *value;
}

/// Beside "0.5", "1,250" could be a thousand and more.
void Table::check_decimal_mark(std::string_view field) {
    const auto* mark = std::ranges::find_if(field, [](char c) { return c == '.' || c == ','; });
    if (mark == field.end()) return;
    if (decimal_mark_ != 0 && *mark != decimal_mark_) {
        throw BadLine(fmt::format(
            "{} has a {} where earlier numbers have a {}, so either could be a thousands "
            "separator; use one decimal mark throughout",
            text::excerpt(field), *mark == ',' ? "comma" : "point",
            *mark == ',' ? "point" : "comma"));
    }
    // A spreadsheet that parts fields by commas has a decimal point, and quotes its thousands.
    if (decimal_mark_ == 0 && layout_.separator == ',' && could_be_thousands(field)) {
        throw BadLine(
            fmt::format("the comma in {} could be a decimal mark or a thousands separator; "
                        "save the table with decimal points and plain numbers",
                        text::excerpt(field)));
    }
    decimal_mark_ = *mark;
}

}  // namespace pluck::tables
