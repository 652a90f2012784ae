#include "formats/common/scanner.hpp"

#include <algorithm>
#include <charconv>
#include <limits>

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include "formats/common/raw_mesh.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

std::string_view without_outer_spaces(std::string_view line) {
    while (!line.empty() && is_space(line.front())) line.remove_prefix(1);
    while (!line.empty() && is_space(line.back())) line.remove_suffix(1);
    return line;
}

}  // namespace

std::optional<double> parse_real(std::string_view word) {
    if (word.starts_with('+')) word.remove_prefix(1);
    const char* const end = word.data() + word.size();
    for (const char point : {'.', ','}) {
        double value = 0;
        const fast_float::parse_options options(fast_float::chars_format::general, point);
        const auto [stop, error] =
            fast_float::from_chars_advanced(word.data(), end, value, options);
        if (stop == end && error != std::errc::invalid_argument) return value;
    }
    if (word.starts_with("1.#") || word.starts_with("-1.#")) {
        return std::numeric_limits<double>::quiet_NaN();
    }
    return std::nullopt;
}

std::size_t count_line_ends(std::string_view text) {
    // Counted in bytes, a block at a time, which vectorises eight times as well.
    constexpr std::size_t block = 192;
    std::size_t total = 0;
    for (; text.size() >= block; text.remove_prefix(block)) {
        std::uint8_t count = 0;
        for (std::size_t i = 0; i < block; ++i) count += text[i] == '\n';
        total += count;
    }
    return total + std::ranges::count(text, '\n');
}

inline std::string_view Scanner::take_line() {
    window_.cover_line(unread_.data());
    return without_outer_spaces(text::take_line(unread_));
}

bool Scanner::next_line() {
    while (!unread_.empty()) {
        line_ = take_line();
        line_number_ = ++lines_read_;
        if (!line_.empty() && line_.front() != '#') return true;
    }
    line_ = {};
    has_ended_ = true;
    return false;
}

void Scanner::drop_comment() {
    std::size_t mark = line_.find('#');
    while (mark != line_.npos && line_.substr(0, mark).ends_with("1."))
        mark = line_.find('#', mark + 1);
    line_ = line_.substr(0, mark);
}

void Scanner::join_lines() {
    if (line_.find('#') != std::string_view::npos) return;  // a comment that ends in a folder
    joined_ = line_;
    while (joined_.ends_with('\\')) {
        joined_.back() = ' ';
        joined_ += take_line();
        ++lines_read_;
    }
    line_ = without_outer_spaces(joined_);
}

double Scanner::real(std::string_view word) const {
    if (const auto value = parse_real(word)) return *value;
    const bool is_list = word.find(',') != std::string_view::npos;
    fail_on(word, is_list ? "numbers parted by spaces, not commas" : "a number");
}

double Scanner::coordinate(std::string_view word) const {
    const double value = real(word);
    if (!is_coordinate(value)) fail_on(word, "a finite coordinate, at most 1e18 in size");
    return value;
}

std::uint64_t Scanner::whole_number(std::string_view word) const {
    std::uint64_t value = 0;
    const char* const end = word.data() + word.size();
    const auto [stop, error] = std::from_chars(word.data(), end, value);
    if (stop == end && error == std::errc{}) return value;
    // Some programs print every number as a real one.
    const double real = parse_real(word).value_or(-1);
    if (!(real >= 0 && real < 0x1p53 && real == std::floor(real))) {
        fail_on(word, "a whole number, 0 or more");
    }
    return static_cast<std::uint64_t>(real);
}

void Scanner::fail_on(std::string_view word, std::string_view wanted) const {
    if (word.find('\0') != std::string_view::npos) {
        fail(fmt::format("expected {}, but found binary data", wanted));
    }
    if (!word.empty()) {
        const bool is_last = is_cut_off() && line_.empty();
        fail(fmt::format("expected {}, but found {}{}", wanted, text::excerpt(word),
                         is_last ? "; the file may be cut off" : ""));
    }
    fail(fmt::format("expected {}, but {}", wanted,
                     is_cut_off() ? "the file is cut off" : "the line ends"));
}

}  // namespace pluck::scenes
