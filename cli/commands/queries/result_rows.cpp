#include "commands/queries/result_rows.hpp"

#include <fmt/compile.h>
#include <fmt/ranges.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <utility>

#include "framework/console.hpp"

namespace pluck::cli {

using namespace std::string_view_literals;

template <class T>
RowText& RowText::field(const T& value) {
    if (json_) {
        const auto lead = column_ > 0 ? " "sv : ",\n  {"sv;
        fmt::format_to(fmt::appender(text_), "{}\"{}\": ", lead, columns_[column_]);
    }
    fmt::format_to(fmt::appender(text_), FMT_COMPILE("{}"), value);
    if (++column_ < columns_.size()) {
        text_.push_back(',');
        return *this;
    }
    column_ = 0;
    text_.push_back(json_ ? '}' : '\n');
    return *this;
}

RowText& RowText::number(double value) {
    // Adding zero turns -0 into 0.
    return json_ && !std::isfinite(value) ? field("null"sv) : field(value + 0.0);
}

RowText& RowText::count(std::uint64_t value) {
    return field(value);
}

RowText& RowText::flag(bool value) {
    return json_ ? field(value ? "true"sv : "false"sv) : count(value);
}

RowText& RowText::triangle(std::uint32_t id) {
    return id != no_triangle ? count(id) : field(json_ ? "null"sv : "-1"sv);
}

RowText& RowText::name(std::string_view text) {
    if (text.empty()) return field(json_ ? "null"sv : ""sv);
    // Many readers of CSV trim a bare field, or take a line that starts with "#" for a comment.
    const bool is_plain = text.find_first_of(",\"\t\n\r") == text.npos && text.front() != '#' &&
                          text.front() != ' ' && text.back() != ' ';
    if (is_plain && !json_) return field(text);
    std::string quoted = "\"";
    for (const char c : text) {
        if (json_ && static_cast<unsigned char>(c) < ' ') {
            quoted += fmt::format("\\u{:04x}", int{c});
            continue;
        }
        if (c == '"' || (json_ && c == '\\')) quoted += json_ ? '\\' : '"';
        quoted += c;
    }
    return field(quoted += '"');
}

RowText& RowText::point(Vec3d value, bool exists) {
    for (const double coordinate : {value.x, value.y, value.z}) {
        number(exists ? coordinate : std::numeric_limits<double>::quiet_NaN());
    }
    return *this;
}

RowText& RowText::cost(const ProximityCost& value) {
    return count(value.volume_tests).count(value.triangle_tests).count(value.triangle_volume_tests);
}

void RowText::add_each(std::size_t items, const std::function<void(RowText&, std::size_t)>& write) {
    constexpr std::size_t run = 128;
    std::vector<fmt::memory_buffer> parts((items + run - 1) / run);
    tbb::parallel_for(std::size_t{0}, items, run, [&](std::size_t first) {
        RowText part(columns_, json_);
        for (std::size_t i = first; i < std::min(first + run, items); ++i) write(part, i);
        parts[first / run] = std::move(part.text_);
    });
    for (const fmt::memory_buffer& part : parts) text_.append(part);
}

void ResultRows::flush() {
    if (!std::exchange(opened_, true)) {
        print(json_ ? "[" : fmt::format("{}\n", fmt::join(columns_, ",")));
    }
    std::string_view rows(text_.data(), text_.size());
    if (json_ && !rows.empty() && !std::exchange(has_rows_, true)) rows.remove_prefix(1);
    print(rows);
    flush_results();
    text_.clear();
}

void ResultRows::finish() {
    flush();
    if (json_) print(has_rows_ ? "\n]\n" : "]\n");
    flush_results();
}

}  // namespace pluck::cli
