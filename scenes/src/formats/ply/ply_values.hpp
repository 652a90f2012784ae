// The body of a PLY file as a stream of numbers, in either encoding.
#pragma once

#include <bit>
#include <cstdint>

#include <fmt/format.h>

#include <pluck/accel/mesh.hpp>
#include <pluck/error.hpp>

#include "formats/common/bytes.hpp"
#include "formats/ply/ply_header.hpp"
#include "text/words.hpp"

namespace pluck::scenes {

/// Line ends are no more than spaces, as in Turk's own reader. But a row that ends within a line
/// may also be a missing or extra number, which shifts all that follow. So such a file must have
/// exactly as many numbers as its header calls for.
class AsciiPlyValues {
public:
    AsciiPlyValues(const Source& source, Scanner& in) : source_(&source), in_(&in) {}

    static std::size_t least_size(PlyType) { return 1; }
    std::size_t bytes_left() const { return in_->unread().size() + in_->rest_of_line().size(); }

    bool has_more() {
        const bool is_more = is_within_line_ || in_->next_line();
        if (is_more && first_shared_line_ > 0) fail("numbers are left over");
        return is_more;
    }

    void start_row(const PlyElement& element, std::uint64_t row) {
        if (!is_within_line_ && !in_->next_line()) {
            fail(fmt::format("the file is cut off after {} of {} rows of {}", row, element.count,
                             text::excerpt(element.name)));
        }
    }

    double next(PlyType) {
        const std::string_view word = in_->word_of_any_line();
        if (word.empty() && first_shared_line_ > 0) fail("the file is cut off");
        return in_->real(word);
    }

    void end_row() {
        std::string_view rest = in_->rest_of_line();
        const std::string_view word = take_word(rest);
        is_within_line_ = !word.empty() && !word.starts_with('#');
        if (is_within_line_ && first_shared_line_ == 0) first_shared_line_ = in_->line_number();
    }

    static std::uint64_t take_plain_triangles(const PlyElement&, std::uint64_t,
                                              std::vector<Triangle>&) {
        return 0;
    }

    [[noreturn]] void fail(std::string_view cause) const {
        if (first_shared_line_ == 0) in_->fail(cause);
        source_->fail(first_shared_line_,
                      fmt::format("the line has more numbers than the header declares, or the one "
                                  "before has fewer; if rows share lines, then at line {} {}",
                                  in_->line_number(), cause));
    }

private:
    const Source* source_;
    Scanner* in_;
    bool is_within_line_ = false;
    std::size_t first_shared_line_ = 0;
};

template <std::endian Order>
class BinaryPlyValues {
public:
    /// `body` is the end of the source's bytes.
    BinaryPlyValues(const Source& source, std::string_view body)
        : source_(&source), next_(body.data()), end_(next_ + body.size()), window_(source, body) {}

    static std::size_t least_size(PlyType type) { return size_of(type); }
    std::size_t bytes_left() const { return end_ - next_; }
    /// A last line end does not count.
    bool has_more() const { return bytes_left() > 2; }

    void start_row(const PlyElement& element, std::uint64_t row) {
        element_ = &element;
        row_ = row;
    }

    [[gnu::always_inline]] double next(PlyType type) {
        switch (type) {
            case PlyType::int8:
                return take<std::int8_t>();
            case PlyType::uint8:
                return take<std::uint8_t>();
            case PlyType::int16:
                return take<std::int16_t>();
            case PlyType::uint16:
                return take<std::uint16_t>();
            case PlyType::int32:
                return take<std::int32_t>();
            case PlyType::uint32:
                return take<std::uint32_t>();
            case PlyType::int64:
                return take<std::int64_t>();
            case PlyType::uint64:
                return take<std::uint64_t>();
            case PlyType::float32:
                return take<float>();
            case PlyType::float64:
                break;
        }
        return take<double>();
    }

    void end_row() {}

    /// The short way through what nearly all files have: rows of a byte that is 3 and three 32-bit
    /// indices below `vertices`. Returns how many it took before the first that is anything else.
    std::uint64_t take_plain_triangles(const PlyElement& faces, std::uint64_t vertices,
                                       std::vector<Triangle>& triangles) {
        const PlyProperty& list = faces.properties.front();
        if (faces.properties.size() != 1 || list.list != PlyType::uint8 ||
            (list.type != PlyType::int32 && list.type != PlyType::uint32))
            return 0;
        constexpr std::size_t row_size = 13;
        const std::uint64_t rows = std::min<std::uint64_t>(faces.count, bytes_left() / row_size);
        std::uint64_t row = 0;
        const char* place = next_;
        for (; row < rows; ++row, place += row_size) {
            window_.cover(place, row_size);
            const auto index = [&](int i) {
                return load_bytes<std::uint32_t>(place + 1 + 4 * i, Order);
            };
            if (*place != 3 || std::max({index(0), index(1), index(2)}) >= vertices) break;
            triangles.push_back({index(0), index(1), index(2)});
        }
        next_ = place;
        return row;
    }

    [[noreturn]] void fail(std::string_view cause) const {
        if (element_ == nullptr) throw InputError(fmt::format("{}: {}", source_->name, cause));
        throw InputError(fmt::format("{}: {} {} of {}: {}", source_->name, element_->name, row_,
                                     element_->count, cause));
    }

private:
    template <class T>
    [[gnu::always_inline]] double take() {
        if (window_.end() - next_ < std::ptrdiff_t{sizeof(T)}) read_on(sizeof(T));
        const T value = load_bytes<T>(next_, Order);
        next_ += sizeof(T);
        return static_cast<double>(value);
    }

    [[gnu::noinline]] void read_on(std::size_t count) {
        if (bytes_left() < count) fail("the file is cut off");
        window_.cover(next_, count);
    }

    const Source* source_;
    const char *next_, *end_;
    PageWindow window_;
    const PlyElement* element_ = nullptr;
    std::uint64_t row_ = 0;
};

}  // namespace pluck::scenes
