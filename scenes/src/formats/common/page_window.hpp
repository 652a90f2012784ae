// Going through a large file with only a few megabytes of it in memory.
#pragma once

#include <cstddef>
#include <string_view>

#include "formats/common/source.hpp"

namespace pluck::scenes {

/// Fetches bytes ahead of a reader that goes through them in order, and releases those behind it.
class PageWindow {
public:
    /// If `text` is no part of the source's file, there is nothing to do.
    PageWindow(const Source& source, std::string_view text);

    /// Makes `count` bytes from `position` on readable, or all that are left. Those before it may
    /// cease to be. Throws InputError if the file has shrunk.
    void cover(const char* position, std::size_t count) {
        if (end_ - position < static_cast<std::ptrdiff_t>(count)) slide(position, count);
    }

    /// Of what is readable.
    const char* end() const { return end_; }

    /// As `cover`, for the bytes up to and including the next line feed.
    void cover_line(const char* position) {
        if (position >= lines_end_) slide_to_line(position);
    }

private:
    void slide(const char* position, std::size_t count);
    void slide_to_line(const char* position);

    const text::FileBytes* file_;
    /// What is readable, where its last whole line ends, and where the text does.
    const char *start_, *end_, *lines_end_, *text_end_;
};

}  // namespace pluck::scenes
