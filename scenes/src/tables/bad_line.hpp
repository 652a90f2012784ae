#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>

namespace pluck::tables {

/// What is wrong with a line. The reader adds the place.
struct BadLine : std::runtime_error {
    explicit BadLine(const std::string& cause, std::optional<std::size_t> line_number = {})
        : std::runtime_error(cause), line(line_number) {}

    /// If it is not the latest one read.
    std::optional<std::size_t> line;
};

inline constexpr const char* columns_advice =
    "say what each column is with --columns, and write _ for one to pass over";

}  // namespace pluck::tables
