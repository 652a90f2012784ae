#include <pluck/internal/number_table.hpp>

#include <algorithm>

#include <fmt/format.h>

#include <pluck/error.hpp>

#include "tables/fields.hpp"
#include "tables/preamble.hpp"
#include "text/line_reader.hpp"
#include "text/words.hpp"

namespace pluck {
namespace tables {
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

}  // namespace

/// Reads the rows of one table.
class Table {
public:
    Table(const std::filesystem::path& file, std::vector<TableColumn> columns)
        : lines_(file), columns_(std::move(columns)), preamble_(columns_) {}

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
            if (is_row(row)) read_row(row, values);
        } catch (const BadLine& bad) {
            throw InputError(fmt::format("{}:{}: {}", lines_.name(),
                                         bad.line.value_or(lines_.line_number()), bad.what()));
        }
        return true;
    }

private:
    bool is_row(std::string_view line) {
        if (is_empty_row(line)) return false;
        // Tables joined end to end repeat their header.
        if (in_rows_) return !comment_text(line) && line != preamble_.header();
        const std::optional<Layout> layout = preamble_.read(line, lines_.line_number());
        if (layout) layout_ = *layout;
        in_rows_ = layout.has_value();
        return in_rows_;
    }

    void check_was_table() const {
        if (in_rows_ || !preamble_.header().empty()) return;
        throw InputError(
            fmt::format("{}: {}; expected rows of {}", lines_.name(),
                        lines_.line_number() == 0 ? "it is empty" : "it has no rows of numbers",
                        column_list(columns_)));
    }

    /// A quoted note in another column may run over several lines.
    void split_row(std::string_view row) {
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
        // A spreadsheet that parts fields by commas has a decimal point, and quotes its thousands.
        if (decimal_mark_ == 0 && layout_.separator == ',' && could_be_thousands(field)) {
            throw BadLine(
                fmt::format("the comma in {} could be a decimal mark or a thousands separator; "
                            "save the table with decimal points and plain numbers",
                            text::excerpt(field)));
        }
        decimal_mark_ = *mark;
    }

    text::LineReader lines_;
    std::vector<TableColumn> columns_;
    Preamble preamble_;
    Layout layout_;
    bool in_rows_ = false;
    char decimal_mark_ = 0;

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
