// The lines, words and numbers of a mesh file, with messages that say where they are.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include <pluck/accel/vec.hpp>

#include "formats/common/page_window.hpp"

namespace pluck::scenes {

/// Any control character parts words, as does a space.
constexpr bool is_space(char c) {
    return c != 0 && static_cast<unsigned char>(c) <= ' ';
}

/// Removes the first word from `line` and returns it; empty if there is none.
inline std::string_view take_word(std::string_view& line) {
    const char *start = line.data(), *const end = start + line.size();
    while (start != end && is_space(*start)) ++start;
    const char* stop = start;
    while (stop != end && !is_space(*stop)) ++stop;
    line = {stop, end};
    return {start, stop};
}

/// Whether `word` is `keyword`, which is in lower case, in any letter case.
constexpr bool is_keyword(std::string_view word, std::string_view keyword) {
    if (word.size() != keyword.size()) return false;
    for (std::size_t i = 0; i < word.size(); ++i) {
        if ((word[i] >= 'A' && word[i] <= 'Z' ? word[i] | ' ' : word[i]) != keyword[i])
            return false;
    }
    return true;
}

/// The value of a whole word, with a decimal point or comma. NaN and infinity count, also as
/// Microsoft's C library prints them.
std::optional<double> parse_real(std::string_view word);

std::size_t count_line_ends(std::string_view text);

/// Goes through clean text. Failures are InputErrors that name the current line.
class Scanner {
public:
    /// `text` is the source's, decoded. Both must outlive the scanner.
    Scanner(const Source& source, std::string_view text, std::size_t lines_before = 0)
        : source_(&source),
          unread_(text),
          line_number_(lines_before),
          lines_read_(lines_before),
          has_ended_(text.empty()),
          window_(source, text) {}

    /// Moves to the next line that has more than a comment, and returns whether there is one.
    bool next_line();

    /// What is left of the current line, with any comment.
    std::string_view rest_of_line() const { return line_; }
    /// The text after the current line.
    std::string_view unread() const { return unread_; }

    /// The next word of the line; empty at its end or at a comment.
    std::string_view word() {
        const std::string_view next = take_word(line_);
        return next.starts_with('#') ? line_ = {} : next;
    }

    /// Cuts the line at a "#" even if that touches a number, unless it is part of one: "1.#INF".
    void drop_comment();

    /// The next word, on this line or a later one; empty at the end of the file.
    std::string_view word_of_any_line() {
        const std::string_view next = word();
        return next.empty() && next_line() ? word() : next;
    }

    /// Each of these fails, saying why, unless `word` is such a number.
    double real(std::string_view word) const;
    double coordinate(std::string_view word) const;
    std::uint64_t whole_number(std::string_view word) const;

    /// The next three words of the line.
    Vec3d position() { return {coordinate(word()), coordinate(word()), coordinate(word())}; }

    std::size_t line_number() const { return line_number_; }
    std::string place() const { return source_->place(line_number_); }
    /// Whether the text ends within the current line, or has ended.
    bool is_cut_off() const {
        return has_ended_ || (unread_.empty() && unread_.data()[-1] != '\n');
    }

    [[noreturn]] void fail(std::string_view cause) const { source_->fail(line_number_, cause); }
    /// Fails with "expected `wanted`", and what came instead.
    [[noreturn]] void fail_on(std::string_view word, std::string_view wanted) const;

    /// Joins the following lines to this one for as long as it ends in a backslash.
    void join_continued_lines() {
        if (line_.ends_with('\\')) join_lines();
    }

private:
    void join_lines();
    std::string_view take_line();

    const Source* source_;
    std::string_view unread_, line_;
    std::string joined_;
    /// Of the current line's start, and of its end if it was continued.
    std::size_t line_number_ = 0, lines_read_ = 0;
    bool has_ended_;
    PageWindow window_;
};

}  // namespace pluck::scenes
