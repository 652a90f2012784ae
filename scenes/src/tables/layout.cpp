#include "tables/layout.hpp"

#include <algorithm>
#include <utility>

#include "text/words.hpp"

namespace pluck::tables {
namespace {

std::size_t number_count(const Fields& fields) {
    return std::ranges::count_if(fields, [](std::string_view f) { return !!to_number(f); });
}

std::vector<std::size_t> telling_fields(Names names, std::size_t vectors_needed) {
    const std::vector<VectorColumns> vectors = find_vectors(names);
    if (vectors.size() >= vectors_needed)
        return {vectors[0].fields.begin(), vectors[0].fields.begin() + 3};
    const std::optional<MatrixColumns> matrix = find_matrix(names);
    if (!matrix) return {};
    return {(*matrix)[0][0], (*matrix)[1][1], (*matrix)[2][2]};
}

}  // namespace

std::vector<ColumnName> header_names(std::string_view line, char separator) {
    Fields fields;
    split(line, separator, fields);
    std::vector<std::string> joined;
    bool in_brackets = false;
    for (const std::string_view field : fields) {
        in_brackets |= separator == ' ' && !joined.empty() && field.find_first_of("([") == 0;
        if (in_brackets) {
            joined.back().append(" ").append(field);
        } else {
            joined.emplace_back(field);
        }
        in_brackets &= field.find_first_of(")]") == field.npos;
    }
    std::vector<ColumnName> names;
    names.reserve(joined.size());
    for (const std::string& name : joined) names.emplace_back(name);
    return names;
}

std::optional<Layout> header_layout(std::string_view line, std::size_t vectors) {
    for (const char separator : separators) {
        Layout layout{
            .separator = separator, .names = header_names(line, separator), .source = "header"};
        layout.selection.fields = telling_fields(layout.names, vectors);
        if (!layout.selection.fields.empty()) return layout;
    }
    return std::nullopt;
}

bool names_some_columns(std::string_view line) {
    return std::ranges::any_of(separators, [&](char separator) {
        const std::vector<ColumnName> names = header_names(line, separator);
        const auto named = std::ranges::count_if(names, [](const ColumnName& name) {
            return name.words.size() <= 2 && is_component(name);
        });
        // One name among words could be chance: "Scan 3 x 4".
        return named >= (separator == ' ' ? 2 : 1) && names.size() > 1;
    });
}

std::optional<std::vector<std::string>> row_of_units(std::string_view line) {
    Fields fields;
    for (const char separator : separators) {
        split(line, separator, fields);
        std::vector<std::string> units;
        // Dashes alone could be a row of missing values, and dropping it would shift the answers.
        std::size_t named = 0, others = 0;
        bool has_values = false;
        for (std::string_view field : fields) {
            if (field.size() >= 2 && (field[0] == '[' || field[0] == '('))
                field = field.substr(1, field.size() - 2);
            const bool names_unit = is_unit(text::lower_case(field));
            units.emplace_back(names_unit ? field : "");
            named += names_unit;
            if (names_unit || is_among(field, {"", "-", "1"})) continue;
            ++others;
            has_values |= to_number(field) || is_component(ColumnName(field));
        }
        if (!has_values && named >= (others > 0 ? 3 : 1) && fields.size() >= 3) return units;
    }
    return std::nullopt;
}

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

bool looks_like_numbers(std::string_view line) {
    Fields fields;
    const char separator = best_separator(without_remark(line), fields);
    std::erase(fields, "");
    const std::size_t numbers = number_count(fields);
    if (numbers == 0 || fields.size() < 2) return false;
    const bool mostly = 2 * numbers > fields.size(), leading = to_number(fields[0]).has_value();
    return mostly || (separator != ' ' && leading && fields.size() > 2);
}

std::optional<char> row_separator(std::string_view row, const Layout& header) {
    Fields fields;
    for (const std::string_view line : {row, without_remark(row)}) {
        const auto fits = [&](char separator) {
            split(line, separator, fields);
            return fields.size() <= header.names.size() &&
                   std::ranges::all_of(header.selection.fields, [&](std::size_t position) {
                       return position < fields.size() && to_number(fields[position]);
                   });
        };
        if (fits(header.separator)) return header.separator;
        const auto* other = std::ranges::find_if(separators, fits);
        if (other != separators.end() && fields.size() == header.names.size()) return *other;
    }
    return std::nullopt;
}

}  // namespace pluck::tables
