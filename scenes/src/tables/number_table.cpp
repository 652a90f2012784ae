#include <pluck/scenes/number_table.hpp>

#include <algorithm>

#include <fmt/core.h>

#include <pluck/error.hpp>

#include "tables/fields.hpp"
#include "tables/layout.hpp"
#include "text/line_reader.hpp"
#include "text/words.hpp"

namespace pluck {
namespace tables {
namespace {

/// Titles, notes and a header. With more, it is some other kind of file.
constexpr std::size_t max_lines_above = 10'000;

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

/// A spreadsheet that held whole rows in single cells saves each in quotes.
std::string_view unwrapped(std::string_view line) {
    const bool wrapped = line.starts_with('"') && line.find('"', 1) == line.size() - 1;
    return wrapped ? line.substr(1, line.size() - 2) : line;
}

}  // namespace

/// Reads the rows of one table.
class Table {
public:
    Table(const std::filesystem::path& file, std::vector<TableColumn> columns)
        : lines_(file), columns_(std::move(columns)) {}

    const text::LineReader& lines() const { return lines_; }

    /// Reads one line and appends its values, if it is a row. Returns false at the end.
    bool read_line(std::vector<double>& values) {
        const std::optional<std::string_view> line = lines_.next();
        if (!line) {
            check_was_table();
            return false;
        }
        try {
            const std::string_view row = unwrapped(*line);
            if (!is_empty_row(row) && (in_rows_ ? is_row(row) : starts_rows(row))) {
                read_row(row, values);
            }
        } catch (const BadLine& bad) {
            fail(lines_.line_number(), bad.what());
        }
        return true;
    }

private:
    [[noreturn]] void fail(std::size_t line, std::string_view cause) const {
        throw InputError(fmt::format("{}:{}: {}", lines_.name(), line, cause));
    }

    /// Tables joined end to end repeat their header.
    bool is_row(std::string_view line) const { return !comment_text(line) && line != header_; }

    /// Learns what it can from a line above the rows, or says that this is the first of them.
    bool starts_rows(std::string_view line) {
        check_is_text(line);
        const std::optional<std::string_view> comment = comment_text(line);
        const bool under_header = layout_.named && header_is_certain_;
        if (comment && under_header) return false;
        if (!comment && (looks_like_numbers(line) || fits_header(line))) return settle_layout(line);
        if (read_header(line, comment)) return false;
        if (comment) return false;
        if (under_header) return settle_layout(line);

        if (++titles_ > max_lines_above) check_was_table();
        if (names_some_columns(line, columns_)) {
            partial_header_ = line;
            partial_header_line_ = lines_.line_number();
        }
        return false;
    }

    /// NumPy and others write the header as a comment.
    bool read_header(std::string_view line, std::optional<std::string_view> comment) {
        const std::optional<Layout> layout = header_layout(comment.value_or(line), columns_);
        if (!layout) return false;
        layout_ = *layout;
        header_ = line;
        header_is_certain_ = !comment && (layout_.separator != ' ' || !has_other_columns());
        return true;
    }

    bool has_other_columns() const { return layout_.width > layout_.positions.size(); }

    bool fits_header(std::string_view row) const {
        return layout_.named && row_separator(row, layout_);
    }

    bool settle_layout(std::string_view row) {
        // A title or comment can name the columns in passing: "the x y z of each probe".
        if (layout_.named && (header_is_certain_ || fits_header(row))) {
            layout_.separator = row_separator(row, layout_).value_or(layout_.separator);
        } else if (!partial_header_.empty()) {
            fail(partial_header_line_,
                 fmt::format("the header {} lacks some of the columns {}",
                             text::excerpt(partial_header_), column_list(columns_)));
        } else {
            layout_ = unnamed_layout(row, columns_);
        }
        in_rows_ = true;
        return true;
    }

    void check_was_table() const {
        if (in_rows_ || (layout_.named && titles_ <= max_lines_above)) return;
        throw InputError(
            fmt::format("{}: {}; expected rows of {}", lines_.name(),
                        lines_.line_number() == 0 ? "it is empty" : "it has no rows of numbers",
                        column_list(columns_)));
    }

    /// A quoted note in another column may run over several lines.
    void split_row(std::string_view row) {
        if (!layout_.named || !has_other_columns()) row = without_remark(row);
        if (split(row, layout_.separator, fields_)) return;
        const std::size_t first_line = lines_.line_number();
        joined_ = row;
        for (;;) {
            const std::optional<std::string_view> more = lines_.next();
            if (!more || joined_.size() > text::LineReader::max_line) {
                fail(first_line, "a quote is never closed");
            }
            joined_.append(" ").append(*more);
            const bool closes = std::ranges::count(*more, '"') % 2 == 1;
            if (closes) break;
        }
        if (!split(joined_, layout_.separator, fields_)) fail(first_line, "a quote is misplaced");
    }

    void read_row(std::string_view row, std::vector<double>& values) {
        split_row(row);
        // Only a separator that marks empty fields lets a row leave off those at its end.
        const bool may_be_short = layout_.named && layout_.separator != ' ';
        if (fields_.size() > layout_.width || (fields_.size() < layout_.width && !may_be_short)) {
            fail_width(row);
        }
        for (std::size_t i = 0; i < columns_.size(); ++i) {
            values.push_back(i < layout_.positions.size() ? value_of(i) : *columns_[i].fallback);
        }
    }

    [[noreturn]] void fail_width(std::string_view row) const {
        const bool by_commas = fields_.size() > layout_.width && layout_.separator == ',';
        throw BadLine(fmt::format(
            "{} has {} field{} where the {} has {}{}", text::excerpt(row), fields_.size(),
            fields_.size() == 1 ? "" : "s", layout_.named ? "header" : "first row", layout_.width,
            by_commas ? "; with decimal commas, part the fields by semicolons" : ""));
    }

    double value_of(std::size_t column) {
        const std::size_t position = layout_.positions[column];
        const std::string& name = columns_[column].name;
        if (position >= fields_.size() || fields_[position].empty()) {
            throw BadLine(fmt::format("there is no value for {}", name));
        }
        const std::string_view field = fields_[position];
        const std::optional<double> value = to_number(field);
        if (!value) {
            const bool grouped = field.find_first_not_of("+-0123456789.,' ") == field.npos &&
                                 field.find_first_of(".,' ") != field.find_last_of(".,' ");
            throw BadLine(fmt::format("{} is {}, which is not a number{}", name,
                                      text::excerpt(field),
                                      grouped ? "; leave out thousands separators" : ""));
        }
        check_decimal_mark(field);
        return *value;
    }

    /// Beside "0.5", "1,250" could be a thousand and more.
    void check_decimal_mark(std::string_view field) {
        const auto* mark = std::ranges::find_if(field, [](char c) { return c == '.' || c == ','; });
        if (mark == field.end()) return;
        if (decimal_mark_ != 0 && *mark != decimal_mark_) {
            throw BadLine(fmt::format(
                "{} has a {} where earlier numbers have a {}, so either could be a thousands "
                "separator; use one decimal mark throughout",
                text::excerpt(field), *mark == ',' ? "comma" : "point",
                *mark == ',' ? "point" : "comma"));
        }
        decimal_mark_ = *mark;
    }

    text::LineReader lines_;
    std::vector<TableColumn> columns_;
    Layout layout_;
    bool in_rows_ = false;
    char decimal_mark_ = 0;

    std::string header_, partial_header_;
    bool header_is_certain_ = false;
    std::size_t partial_header_line_ = 0, titles_ = 0;

    Fields fields_;
    std::string joined_;
};

}  // namespace tables

struct NumberTableReader::State {
    tables::Table table;
    std::vector<double> values;
    std::vector<std::size_t> line_numbers;
};

NumberTableReader::NumberTableReader(const std::filesystem::path& file,
                                     std::vector<TableColumn> columns)
    : state_(new State{{file, std::move(columns)}}) {}

NumberTableReader::NumberTableReader(NumberTableReader&&) noexcept = default;
NumberTableReader& NumberTableReader::operator=(NumberTableReader&&) noexcept = default;
NumberTableReader::~NumberTableReader() = default;

std::span<const double> NumberTableReader::read(std::size_t max_rows) {
    auto& [table, values, line_numbers] = *state_;
    values.clear();
    line_numbers.clear();
    // A writer that has paused may be waiting for the answers so far.
    while (line_numbers.size() < max_rows && (values.empty() || !table.lines().would_wait())) {
        const std::size_t before = values.size(), line = table.lines().line_number() + 1;
        if (!table.read_line(values)) break;
        if (values.size() > before) line_numbers.push_back(line);
    }
    return values;
}

std::string NumberTableReader::place(std::size_t row) const {
    return fmt::format("{}:{}", state_->table.lines().name(), state_->line_numbers.at(row));
}

}  // namespace pluck
