#include "proximity/result_rows.hpp"

#include <fmt/compile.h>

#include <cmath>
#include <limits>

#include "frame/console.hpp"

namespace pluck::cli {

using namespace std::string_view_literals;

ResultRows::ResultRows(std::vector<std::string_view> columns, bool json)
    : columns_(std::move(columns)), json_(json) {
    text_.append(json_ ? std::string("[") : fmt::format("{}\n", fmt::join(columns_, ",")));
}

template <class T>
ResultRows& ResultRows::field(const T& value) {
    if (json_) {
        const auto lead = column_ > 0 ? " "sv : fields_ > 0 ? ",\n  {"sv : "\n  {"sv;
        fmt::format_to(fmt::appender(text_), "{}\"{}\": ", lead, columns_[column_]);
    }
    fmt::format_to(fmt::appender(text_), FMT_COMPILE("{}"), value);
    ++fields_;
    if (++column_ < columns_.size()) {
        text_.push_back(',');
        return *this;
    }
    column_ = 0;
    text_.push_back(json_ ? '}' : '\n');
    if (text_.size() >= 1 << 16) flush();
    return *this;
}

ResultRows& ResultRows::number(double value) {
    // Adding zero turns -0 into 0.
    return json_ && !std::isfinite(value) ? field("null"sv) : field(value + 0.0);
}

ResultRows& ResultRows::count(std::uint64_t value) {
    return field(value);
}

ResultRows& ResultRows::flag(bool value) {
    return json_ ? field(value ? "true"sv : "false"sv) : count(value);
}

ResultRows& ResultRows::triangle(std::uint32_t id) {
    return id != no_triangle ? count(id) : field(json_ ? "null"sv : "-1"sv);
}

ResultRows& ResultRows::point(Vec3d value, bool exists) {
    for (const double coordinate : {value.x, value.y, value.z}) {
        number(exists ? coordinate : std::numeric_limits<double>::quiet_NaN());
    }
    return *this;
}

ResultRows& ResultRows::cost(const ProximityCost& value) {
    return count(value.volume_tests).count(value.triangle_tests).count(value.triangle_volume_tests);
}

void ResultRows::flush() {
    print({text_.data(), text_.size()});
    flush_results();
    text_.clear();
}

void ResultRows::finish() {
    if (json_) text_.append(fields_ > 0 ? "\n]\n"sv : "]\n"sv);
    flush();
}

}  // namespace pluck::cli
