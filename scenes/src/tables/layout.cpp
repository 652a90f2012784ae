#include "tables/layout.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "tables/fields.hpp"
#include "text/words.hpp"

namespace pluck::tables {
namespace {

std::size_t required_count(Columns columns) {
    return std::ranges::count_if(columns, [](const TableColumn& c) { return !c.fallback; });
}

std::size_t number_count(const Fields& fields) {
    return std::ranges::count_if(fields, [](std::string_view f) { return !!to_number(f); });
}

/// "Origin_X (mm)" gives "originx".
std::string bare_name(std::string_view field) {
    std::string name = text::lower_case(field.substr(0, field.find_first_of("([")));
    std::erase_if(name, [](char c) { return c == '_' || c == '.' || c == ' ' || c == '-'; });
    return name;
}

/// Whether `name` is another usual spelling of a column's: "originx" or "x" for "ox".
bool is_alias(std::string_view name, std::string_view column) {
    constexpr std::pair<std::string_view, std::string_view> stems[] = {
        {"o", "origin"},  {"o", "org"},  {"o", ""},           {"d", "direction"},  {"d", "dir"},
        {"q", "quat"},    {"", "t"},     {"q", "quaternion"}, {"", "p"},           {"", "pos"},
        {"", "position"}, {"", "point"}, {"", "translation"}, {"q", "orientation"}};
    if (name.empty() || column.empty() || name.back() != column.back()) return false;
    name.remove_suffix(1);
    column.remove_suffix(1);
    return std::ranges::count(stems, std::pair(column, name)) > 0;
}

/// The fields that name a column. Aliases count only if its own name is absent.
std::vector<std::size_t> fields_naming(const Fields& fields, const std::string& column) {
    std::vector<std::size_t> exact, aliases;
    for (std::size_t i = 0; i < fields.size(); ++i) {
        const std::string name = bare_name(fields[i]);
        if (name == bare_name(column)) exact.push_back(i);
        if (is_alias(name, column)) aliases.push_back(i);
    }
    return exact.empty() ? aliases : exact;
}

std::size_t named_count(const Fields& fields, Columns columns) {
    return std::ranges::count_if(
        columns, [&](const TableColumn& c) { return !fields_naming(fields, c.name).empty(); });
}

/// A unit that stands apart, as in "x [m] y [m]", is no column.
Fields header_fields(std::string_view line, char separator) {
    Fields fields;
    split(line, separator, fields);
    if (separator == ' ') {
        std::erase_if(fields, [](std::string_view f) { return f.find_first_of("([") == 0; });
    }
    return fields;
}

std::vector<std::size_t> named_positions(const Fields& fields, Columns columns) {
    std::vector<std::size_t> positions;
    for (const TableColumn& column : columns) {
        const std::vector<std::size_t> found = fields_naming(fields, column.name);
        if (found.size() > 1) {
            throw BadLine(fmt::format("the header has two columns for \"{}\"", column.name));
        }
        if (found.empty()) {
            throw BadLine(fmt::format("the header has no column \"{}\"; the columns are {}",
                                      column.name, column_list(columns)));
        }
        positions.push_back(found[0]);
    }
    return positions;
}

/// Ignoring these, as other columns are, would lose a pose's rotation without a word.
void refuse_other_rotations(const Fields& fields, Columns columns) {
    constexpr std::string_view names[] = {"roll", "pitch", "yaw", "heading", "rx",  "ry",
                                          "rz",   "q0",    "q1",  "qi",      "r11", "r00"};
    if (std::ranges::count(columns, "qw", &TableColumn::name) == 0) return;
    for (const std::string_view field : fields) {
        const std::string name = bare_name(field);
        if (std::ranges::count(names, name) > 0 || name.starts_with("rot") ||
            name.starts_with("euler")) {
            throw BadLine(fmt::format("the column {} cannot be used; give rotations as qx,qy,qz,qw",
                                      text::excerpt(field)));
        }
    }
}

/// The separator that finds the most numbers in a row, and the fields it gives.
char best_separator(std::string_view row, Fields& fields) {
    const auto score = [&](char separator) {
        split(row, separator, fields);
        const std::size_t numbers = number_count(fields);
        return std::pair(numbers, numbers == fields.size());
    };
    const char best = *std::ranges::max_element(separators, {}, score);
    split(row, best, fields);
    return best;
}

}  // namespace

std::string column_list(Columns columns) {
    const std::size_t required = required_count(columns);
    std::string list;
    for (std::size_t i = 0; i < columns.size(); ++i) {
        list += (i == required ? "[," : i > 0 ? "," : "") + columns[i].name;
    }
    return required < columns.size() ? list + ']' : list;
}

std::optional<Layout> header_layout(std::string_view line, Columns columns) {
    const Columns required = columns.first(required_count(columns));
    for (const char separator : separators) {
        const Fields fields = header_fields(line, separator);
        if (named_count(fields, required) < required.size()) continue;
        const bool has_optional = named_count(fields, columns) > required.size();
        if (!has_optional) refuse_other_rotations(fields, columns);
        return Layout{separator, fields.size(),
                      named_positions(fields, has_optional ? columns : required), true};
    }
    return std::nullopt;
}

bool names_some_columns(std::string_view line, Columns columns) {
    return std::ranges::any_of(separators, [&](char separator) {
        const Fields fields = header_fields(line, separator);
        // One name among words could be chance: "Scan 3 x 4".
        return named_count(fields, columns) >= (separator == ' ' ? 2 : 1) && fields.size() > 1;
    });
}

bool is_row_of_units(std::string_view line, const Layout& header) {
    constexpr std::string_view units[] = {"m",  "cm", "mm", "um",   "µm", "μm",
                                          "nm", "km", "in", "inch", "ft"};
    Fields fields;
    split(line, header.separator, fields);
    // Dashes alone could be a row of missing values, and dropping it would shift the answers.
    bool has_unit = false;
    for (const std::size_t position : header.positions) {
        std::string_view field = position < fields.size() ? fields[position] : "";
        if (field.size() >= 2 && (field[0] == '[' || field[0] == '(')) {
            field = field.substr(1, field.size() - 2);
        }
        const bool is_unit = std::ranges::count(units, field) > 0;
        if (!is_unit && !field.empty() && field != "-" && field != "1") return false;
        has_unit |= is_unit;
    }
    return has_unit;
}

bool looks_like_numbers(std::string_view line) {
    Fields fields;
    const char separator = best_separator(without_remark(line), fields);
    std::erase(fields, "");
    const std::size_t numbers = number_count(fields);
    if (numbers == 0 || fields.size() < 2) return false;
    const bool mostly = 2 * numbers > fields.size(), leading = to_number(fields[0]).has_value();
    return mostly || (separator != ' ' && leading && fields.size() > 2);
}

Layout unnamed_layout(std::string_view row, Columns columns) {
    Fields fields;
    const char separator = best_separator(without_remark(row), fields);
    // A spreadsheet's table need not start in its first column.
    const std::size_t margin =
        std::ranges::find_if_not(fields, &std::string_view::empty) - fields.begin();
    const std::size_t count = fields.size() - margin, required = required_count(columns);
    if (count != required && count != columns.size()) {
        const char* advice = count < required ? ""
                             : separator == ','
                                 ? "; name the columns in a header or, if these "
                                   "are decimal commas, part the fields by semicolons"
                                 : "; name the columns in a header";
        throw BadLine(
            fmt::format("{} fields where {} is expected{}", count, column_list(columns), advice));
    }
    // Whoever lines up numbers with tabs may use several, or spaces too.
    Layout layout{separator, fields.size(), std::vector<std::size_t>(count)};
    if (separator == '\t') layout = {' ', count, layout.positions};
    std::iota(layout.positions.begin(), layout.positions.end(), layout.width - count);
    return layout;
}

std::optional<char> row_separator(std::string_view row, const Layout& header) {
    if (!header.has_other_columns()) row = without_remark(row);
    Fields fields;
    const auto fits = [&](char separator) {
        split(row, separator, fields);
        return fields.size() <= header.width &&
               std::ranges::all_of(header.positions, [&](std::size_t position) {
                   return position < fields.size() && to_number(fields[position]);
               });
    };
    if (fits(header.separator)) return header.separator;
    const auto* other = std::ranges::find_if(separators, fits);
    if (other == separators.end() || fields.size() != header.width) return std::nullopt;
    return *other;
}

}  // namespace pluck::tables
