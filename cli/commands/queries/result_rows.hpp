// Printing the answers of a query command as they come.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include <pluck/accel/proximity.hpp>

namespace pluck::cli {

/// The text of some rows, as CSV or as JSON objects. Fields are added in the order of the columns,
/// and a row ends with its last. Numbers have enough digits to read back exactly.
class RowText {
public:
    RowText(std::vector<std::string_view> columns, bool json)
        : columns_(std::move(columns)), json_(json) {}

    /// One that is not finite is null in JSON.
    RowText& number(double value);
    RowText& count(std::uint64_t value);
    RowText& flag(bool value);
    /// `no_triangle` is -1, or null in JSON.
    RowText& triangle(std::uint32_t id);
    /// UTF-8, quoted and escaped as need be. An empty one is null in JSON.
    RowText& name(std::string_view text);
    /// Three fields, which are not numbers unless the point `exists`.
    RowText& point(Vec3d value, bool exists);
    /// Three fields.
    RowText& cost(const ProximityCost& value);

    /// Adds the rows that `write(text, i)` adds to its text, for each i below `items` in turn. The
    /// calls are spread over all threads, since printing an answer can take as long as finding it.
    void add_each(std::size_t items, const std::function<void(RowText&, std::size_t)>& write);

protected:
    std::vector<std::string_view> columns_;
    bool json_;
    fmt::memory_buffer text_;  // in JSON, a comma comes before every row

private:
    template <class T>
    RowText& field(const T& value);

    std::size_t column_ = 0;
};

/// Rows on standard output: under a header, or in a JSON array.
class ResultRows : public RowText {
public:
    using RowText::RowText;

    /// Sends the rows so far, so that a script which writes through a pipe gets its answers.
    void flush();

    /// Prints what is left. Without it, nothing may be printed at all.
    void finish();

private:
    bool opened_ = false, has_rows_ = false;
};

}  // namespace pluck::cli
