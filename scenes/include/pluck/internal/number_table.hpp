// Lists of rays, points or poses, as spreadsheets and scripts write them.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace pluck {

struct TableColumn {
    /// In lower case.
    std::string name;
    /// The value when the file lacks the column. Columns that have one come last, and a file has
    /// either all of those or none.
    std::optional<double> fallback;
};

/// Reads a table of numbers a batch of rows at a time, in constant memory.
///
/// Fields are parted by commas, semicolons, tabs or spaces, and may be quoted. Under a header,
/// columns are found by name, in any order and letter case, and others are ignored. Without one
/// they are taken in order. Titles, comments and empty rows are skipped. "nan" and "inf" are
/// numbers. One thread at a time may use a reader.
class NumberTableReader {
public:
    /// Opens `file`, or standard input for "-". Throws InputError if that fails.
    NumberTableReader(const std::filesystem::path& file, std::vector<TableColumn> columns);
    NumberTableReader(NumberTableReader&&) noexcept;
    NumberTableReader& operator=(NumberTableReader&&) noexcept;
    ~NumberTableReader();

    /// Up to `max_rows` more rows, one after another, each with a value for every column in the
    /// order asked for. Empty at the end of the file, and valid until the next call. Throws
    /// InputError, naming the line and the cause, for a malformed table.
    std::span<const double> read(std::size_t max_rows);

    /// "poses.csv:12", for a message about a row of the latest batch.
    std::string place(std::size_t row) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace pluck
