#include "bench/measure/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "framework/json.hpp"

namespace pluck::bench {
namespace {

Fields machine_fields(const Machine& machine) {
    return {{"cpu", machine.cpu},
            {"compiler", machine.compiler},
            {"isa", machine.isa},
            {"threads", static_cast<std::uint64_t>(machine.threads)}};
}

std::string table_cell(const Value& value, const Column& column) {
    if (const auto* text = std::get_if<std::string>(&value)) return cli::printable(*text);
    if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "yes" : "NO";
    const auto* count = std::get_if<std::uint64_t>(&value);
    const auto* real = std::get_if<double>(&value);
    if (!count && !real) return "-";
    return fmt::format("{:.{}f}", (real ? *real : *count) * column.scale, column.decimals);
}

std::string csv_field(const Value& value) {
    if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "1" : "0";
    if (const auto* count = std::get_if<std::uint64_t>(&value)) return fmt::to_string(*count);
    if (const auto* real = std::get_if<double>(&value)) return fmt::to_string(*real);
    const auto* text = std::get_if<std::string>(&value);
    if (!text) return "";
    std::string plain = cli::printable(*text);
    if (plain.find_first_of(",\"") == std::string::npos) return plain;
    std::string quoted = "\"";
    for (const char letter : plain) quoted.append(letter == '"' ? 2 : 1, letter);
    return quoted + '"';
}

cli::Json json_value(const Value& value) {
    return std::visit(
        []<class T>(const T& held) {
            if constexpr (std::is_same_v<T, std::monostate>) {
                return cli::Json();
            } else {
                return cli::Json(held);
            }
        },
        value);
}

template <class T>
bool column_holds(std::span<const Row> rows, std::size_t column) {
    return std::ranges::any_of(
        rows, [&](const Row& row) { return std::holds_alternative<T>(row[column]); });
}

}  // namespace

std::vector<std::string> aligned_lines(std::span<const Column> columns, std::span<const Row> rows) {
    std::vector<std::string> lines(1 + rows.size());
    for (std::size_t index = 0; index < columns.size(); ++index) {
        if (columns[index].heading.empty()) continue;
        std::vector<std::string> cells{columns[index].heading};
        for (const Row& row : rows) cells.push_back(table_cell(row[index], columns[index]));
        const std::size_t width = std::ranges::max(cells, {}, &std::string::size).size();
        const bool is_text = column_holds<std::string>(rows, index);
        for (std::size_t i = 0; i < lines.size(); ++i) {
            lines[i] += is_text ? fmt::format("{:<{}}  ", cells[i], width)
                                : fmt::format("{:>{}}  ", cells[i], width);
        }
    }
    for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
    return lines;
}

std::string as_table(const Report& report) {
    std::string table = report.machine.summary() + '\n' + report.benchmark;
    for (const auto& [key, value] : report.settings) {
        table += fmt::format(", {} {}", key, csv_field(value));
    }
    table += "\n\n";
    const std::vector<std::string> lines = aligned_lines(report.columns, report.rows);
    for (std::size_t i = 0; i < lines.size(); ++i) {
        if (i >= 2 && report.rows[i - 1][0] != report.rows[i - 2][0]) table += '\n';
        table += lines[i] + '\n';
    }
    return table;
}

std::string as_csv(const Report& report) {
    std::vector<std::string> lines(1 + report.rows.size());
    for (std::size_t column = 0; column < report.columns.size(); ++column) {
        if (column_holds<std::vector<double>>(report.rows, column)) continue;
        lines[0] += report.columns[column].key + ',';
        for (std::size_t i = 1; i < lines.size(); ++i) {
            lines[i] += csv_field(report.rows[i - 1][column]) + ',';
        }
    }
    for (const Fields& fields : {report.settings, machine_fields(report.machine)}) {
        for (const auto& [key, value] : fields) {
            lines[0] += key + ',';
            for (std::size_t i = 1; i < lines.size(); ++i) lines[i] += csv_field(value) + ',';
        }
    }
    std::string csv;
    for (const std::string& line : lines) (csv += line).back() = '\n';
    return csv;
}

std::string as_json(const Report& report) {
    cli::Json object;
    object["benchmark"] = report.benchmark;
    for (const Fields& fields : {machine_fields(report.machine), report.settings}) {
        for (const auto& [key, value] : fields) object[key] = json_value(value);
    }
    cli::Json& results = object["results"] = cli::Json::array();
    for (const auto& row : report.rows) {
        cli::Json& result = results.emplace_back();
        for (std::size_t i = 0; i < row.size(); ++i) {
            result[report.columns[i].key] = json_value(row[i]);
        }
    }
    return cli::json_text(object);
}

}  // namespace pluck::bench
