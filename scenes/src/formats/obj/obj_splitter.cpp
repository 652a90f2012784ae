#include "formats/obj/obj_splitter.hpp"

#include <utility>

#include "formats/common/scanner.hpp"

namespace pluck::scenes {
namespace {

/// Small enough that a chunk and all that is made of it stay in the cache.
constexpr std::size_t obj_piece_size = 1 << 16;

/// The place after the last line end, from `first` on, that no backslash continues; else 0.
std::size_t end_of_statements(std::string_view text, std::size_t first) {
    for (std::size_t end = text.size(); end > first; --end) {
        if (text[end - 1] != '\n') continue;
        std::size_t last = end - 1;
        while (last > 0 && text[last - 1] != '\n' && is_space(text[last - 1])) --last;
        if (last == 0 || text[last - 1] != '\\') return end;
    }
    return 0;
}

}  // namespace

ObjText ObjSplitter::next() {
    std::string chunk = std::exchange(begun_, {});
    std::size_t end = 0;
    while (end == 0 && !done()) {
        const std::size_t searched = chunk.size();
        const bool is_last = unread_.size() <= obj_piece_size;
        window_.cover(unread_.data(), obj_piece_size);
        unread_.remove_prefix(
            text::decode(unread_.substr(0, obj_piece_size), encoding_, is_last, chunk));
        end = is_last ? chunk.size() : end_of_statements(chunk, searched);
    }
    begun_ = chunk.substr(end);
    chunk.resize(end);
    const std::size_t lines_before = std::exchange(lines_, lines_ + count_line_ends(chunk));
    return {std::move(chunk), lines_before};
}

}  // namespace pluck::scenes
