#include "text/line_reader.hpp"

#include <array>

#include <fmt/format.h>

#include <pluck/error.hpp>

namespace pluck::text {

std::optional<std::string_view> LineReader::next() {
    while (lines_.empty()) {
        if (ended_) return std::nullopt;
        refill();
    }
    ++line_number_;
    return take_line(lines_);
}

void LineReader::refill() {
    if (unfinished_ > max_line) {
        throw InputError(fmt::format("{}:{}: the line is longer than the limit of {} MiB", name(),
                                     line_number_ + 1, max_line >> 20));
    }
    std::array<char, std::size_t{1} << 16> piece;
    const std::size_t count = input_.read(piece);
    undecoded_.append(piece.data(), count);
    ended_ = count == 0;
    if (!encoding_) {
        constexpr std::size_t longest_mark = 4;
        if (undecoded_.size() < longest_mark && !ended_) return;
        encoding_ = detect_encoding(undecoded_);
    }
    clean_.erase(0, clean_.size() - unfinished_);
    undecoded_.erase(0, decode(undecoded_, *encoding_, ended_, clean_));
    lines_ = std::string_view(clean_).substr(0, ended_ ? clean_.size() : clean_.rfind('\n') + 1);
    unfinished_ = clean_.size() - lines_.size();
}

}  // namespace pluck::text
