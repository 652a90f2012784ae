// A text file of any length, a line at a time.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "text/decode.hpp"
#include "text/input_file.hpp"

namespace pluck::text {

/// Gives the lines of clean text (see decode.hpp) in constant memory. Throws as `InputFile`, and
/// for a line beyond `max_line`.
class LineReader {
public:
    static constexpr std::size_t max_line = std::size_t{1} << 20;

    explicit LineReader(const std::filesystem::path& file) : input_(file) {}

    const std::string& name() const { return input_.name(); }

    /// The next line without its end, valid until the next call; nothing after the last.
    std::optional<std::string_view> next();

    /// Of the latest line, counting from 1.
    std::size_t line_number() const { return line_number_; }

    /// Whether `next` would have to wait for a writer.
    bool would_wait() const { return lines_.empty() && !ended_ && input_.would_wait(); }

private:
    void refill();

    InputFile input_;
    std::optional<Encoding> encoding_;
    std::string undecoded_;
    std::string clean_;
    /// The whole lines in `clean_` that are yet to be given, and the length of the part after them.
    std::string_view lines_;
    std::size_t unfinished_ = 0;
    std::size_t line_number_ = 0;
    bool ended_ = false;
};

}  // namespace pluck::text
