// A file as its reader sees it.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include <pluck/error.hpp>

#include "text/decode.hpp"

namespace pluck::scenes {

struct Source {
    /// What messages call it. Its extension is a hint at the format.
    std::string name;
    /// Where the files that it refers to are looked for.
    std::filesystem::path folder;
    std::string_view bytes;
    /// Call it with ranges that have been read, so that a large file is never all in memory.
    text::Text::Release release = [](std::string_view) {};

    /// "barn.obj:12"
    std::string place(std::size_t line) const { return name + ':' + std::to_string(line); }

    [[noreturn]] void fail(std::size_t line, std::string_view cause) const {
        throw InputError(place(line).append(": ").append(cause));
    }
};

/// Releases a source's bytes behind a reader that goes through them in order.
class PageReleaser {
public:
    PageReleaser(const Source& source, std::string_view text)
        : source_(&source), start_(text.data()) {}

    void advance_to(const char* position) {
        if (position - start_ < min_release_bytes) return;
        source_->release({start_, position});
        start_ = position;
    }

private:
    static constexpr std::ptrdiff_t min_release_bytes = 1 << 21;

    const Source* source_;
    const char* start_;
};

}  // namespace pluck::scenes
