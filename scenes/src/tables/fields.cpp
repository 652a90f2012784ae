#include "tables/fields.hpp"

#include <algorithm>
#include <string>

#include <fast_float/fast_float.h>

#include "text/words.hpp"

namespace pluck::tables {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

/// Of the quote that closes the one at `open`. Within a field, a quote is written twice.
std::size_t closing_quote(std::string_view line, std::size_t open) {
    std::size_t at = line.find('"', open + 1);
    while (at != nowhere && line.substr(at + 1).starts_with('"')) at = line.find('"', at + 2);
    return at;
}

std::string_view unquoted(std::string_view field) {
    field = text::trimmed(field);
    const bool quoted =
        field.size() >= 2 && field.front() == field.back() && (field[0] == '"' || field[0] == '\'');
    return quoted ? text::trimmed(field.substr(1, field.size() - 2)) : field;
}

std::optional<double> parse_whole(std::string_view field, char decimal_mark) {
    const fast_float::parse_options options(fast_float::chars_format::general, decimal_mark);
    const char* end = field.data() + field.size();
    double value = 0;
    const auto result = fast_float::from_chars_advanced(field.data(), end, value, options);
    if (result.ec == std::errc::invalid_argument || result.ptr != end) return std::nullopt;
    return value;
}

/// Undoes what typesetting and Fortran do to a number.
std::string respelt(std::string_view field) {
    constexpr std::pair<std::string_view, std::string_view> spellings[] = {
        {"\u2212", "-"}, {"\u00A0", " "}, {"D", "e"}};
    std::string plain(field);
    for (const auto& [from, to] : spellings) {
        for (std::size_t at = 0; (at = plain.find(from, at)) != nowhere;) {
            plain.replace(at, from.size(), to);
        }
    }
    return std::string(text::trimmed(plain));
}

/// "#N/A", "#DIV/0!", "#NAME?" and the like: a failed formula is not a comment.
bool starts_with_formula_error(std::string_view line) {
    const std::string_view word = line.substr(0, line.find_first_of(",; \t"));
    if (word == "#N/A" || word == "#NV") return true;
    return word.size() > 3 && (word.ends_with('!') || word.ends_with('?')) &&
           word.find_first_of("abcdefghijklmnopqrstuvwxyz") == nowhere;
}

}  // namespace

bool split(std::string_view line, char separator, Fields& fields) {
    fields.clear();
    const char other = separator == ' ' ? '\t' : separator;
    const auto parts = [&](char c) { return c == separator || c == other; };
    for (std::size_t at = 0; at < line.size(); ++at) {
        while (at < line.size() && text::is_blank(line[at]) &&
               (separator == ' ' || line[at] != separator)) {
            ++at;
        }
        const std::size_t start = at;
        if (at < line.size() && line[at] == '"') at = closing_quote(line, at);
        if (at == nowhere) return false;
        while (at < line.size() && !parts(line[at])) ++at;
        fields.push_back(unquoted(line.substr(start, at - start)));
    }
    while (!fields.empty() && fields.back().empty()) fields.pop_back();
    return true;
}

std::optional<double> to_number(std::string_view field) {
    if (field.starts_with('+') && !field.starts_with("+-")) field.remove_prefix(1);
    if (const auto value = parse_whole(field, '.')) return value;
    const char decimal_mark = field.find(',') == nowhere ? '.' : ',';
    if (const auto value = parse_whole(field, decimal_mark)) return value;
    constexpr std::size_t longest_respelt = 100;
    return field.size() > longest_respelt ? std::nullopt
                                          : parse_whole(respelt(field), decimal_mark);
}

std::optional<std::string_view> comment_text(std::string_view line) {
    line = text::trimmed(line);
    if (line.starts_with("//")) return line.substr(2);
    if (line.starts_with('%') || (line.starts_with('#') && !starts_with_formula_error(line))) {
        return line.substr(1);
    }
    return std::nullopt;
}

std::string_view without_remark(std::string_view line) {
    const std::size_t mark = line.find('#');
    return mark != nowhere && comment_text(line.substr(mark)) ? line.substr(0, mark) : line;
}

bool is_empty_row(std::string_view line) {
    return line.find_first_not_of(",; \t\"|") == nowhere;
}

}  // namespace pluck::tables
