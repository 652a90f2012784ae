// A file as its reader sees it.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include <pluck/error.hpp>

#include "text/decode.hpp"
#include "text/file_bytes.hpp"

namespace pluck::scenes {

struct Source {
    /// What messages call it. Its extension is a hint at the format.
    std::string name;
    /// Where the files that it refers to are looked for.
    std::filesystem::path folder;
    std::string_view bytes;
    /// If not null, `bytes` are its own and may be there only on demand: see `PageWindow`.
    const text::FileBytes* file = nullptr;

    /// Makes a part of `bytes` readable, and returns it.
    std::string_view fetched(std::string_view part) const {
        if (file) file->fetch(part);
        return part;
    }

    /// "barn.obj:12"
    std::string place(std::size_t line) const { return name + ':' + std::to_string(line); }

    [[noreturn]] void fail(std::size_t line, std::string_view cause) const {
        throw InputError(place(line).append(": ").append(cause));
    }
};

}  // namespace pluck::scenes
