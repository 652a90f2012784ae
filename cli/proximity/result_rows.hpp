// Printing the answers of a query command as they come.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <string_view>
#include <vector>

#include <pluck/accel/proximity.hpp>

namespace pluck::cli {

/// CSV under a header, or a JSON array with an object for each row. Fields are added in the order
/// of the columns, and a row ends with its last. Numbers have enough digits to read back exactly.
class ResultRows {
public:
    ResultRows(std::vector<std::string_view> columns, bool json);

    /// One that is not finite is null in JSON.
    ResultRows& number(double value);
    ResultRows& count(std::uint64_t value);
    ResultRows& flag(bool value);
    /// `no_triangle` is -1, or null in JSON.
    ResultRows& triangle(std::uint32_t id);
    /// Three fields, which are not numbers unless the point `exists`.
    ResultRows& point(Vec3d value, bool exists);
    /// Three fields.
    ResultRows& cost(const ProximityCost& value);

    /// Sends the rows so far, so that a script which writes through a pipe gets its answers.
    void flush();

    /// Prints what is left. Without it, nothing may be printed at all.
    void finish();

private:
    template <class T>
    ResultRows& field(const T& value);

    std::vector<std::string_view> columns_;
    bool json_;
    std::uint64_t fields_ = 0;
    std::size_t column_ = 0;
    fmt::memory_buffer text_;
};

}  // namespace pluck::cli
