// The body of an OFF file as rows of numbers, in either encoding.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include <fmt/format.h>

#include "formats/common/bytes.hpp"
#include "formats/common/raw_mesh.hpp"
#include "formats/common/scanner.hpp"

namespace pluck::scenes {

/// The numbers after a vertex's position or a face's corners.
struct OffExtras {
    std::array<double, 9> values{};
    std::size_t count = 0;
};

/// A line is a row, whose extras may be fewer or more than the header says. Unless `is_free`: then
/// line ends are only spaces, and faces have no extras.
class AsciiOffValues {
public:
    AsciiOffValues(const Scanner& in, bool is_free) : in_(in), is_free_(is_free) {}

    bool start_row() { return is_free_ || in_.next_line(); }
    double coordinate() { return in_.coordinate(word()); }
    std::uint64_t whole_number() { return in_.whole_number(word()); }

    OffExtras vertex_extras(std::size_t declared) {
        if (!is_free_) return face_extras();
        OffExtras extras;
        while (extras.count < declared) extras.values[extras.count++] = in_.real(word());
        return extras;
    }

    OffExtras face_extras() {
        OffExtras extras;
        while (!is_free_ && extras.count < extras.values.size()) {
            const std::string_view next = in_.word();
            if (next.empty()) break;
            extras.values[extras.count++] = in_.real(next);
        }
        return extras;
    }

    bool has_more() {
        if (is_free_ && !word().empty()) fail("there are more numbers than the header counts");
        return in_.next_line();
    }

    std::string place() const { return in_.place(); }
    [[noreturn]] void fail(std::string_view cause) const { in_.fail(cause); }

private:
    std::string_view word() { return is_free_ ? in_.word_of_any_line() : in_.word(); }

    Scanner in_;
    bool is_free_;
};

/// Geomview's: big-endian integers and floats of 32 bits.
class BinaryOffValues {
public:
    /// `body` is the end of the source's bytes.
    BinaryOffValues(const Source& source, std::string_view body)
        : source_(&source), unread_(body), window_(source, body) {}

    std::size_t bytes_left() const { return unread_.size(); }
    bool start_row() const { return !unread_.empty(); }
    std::uint64_t whole_number() { return take<std::uint32_t>(); }

    double coordinate() {
        const double value = take<float>();
        if (!is_coordinate(value)) fail("a coordinate is not finite, or is more than 1e18 in size");
        return value;
    }

    OffExtras vertex_extras(std::size_t declared) {
        OffExtras extras;
        while (extras.count < declared) extras.values[extras.count++] = take<float>();
        return extras;
    }

    OffExtras face_extras() {
        const std::uint64_t count = whole_number();
        if (count > 4) fail("a face's colour has more than four numbers");
        return vertex_extras(count);
    }

    /// A last line end does not count.
    bool has_more() const { return unread_.size() > 2; }

    std::string place() const {
        return fmt::format("{}: byte {}", source_->name, source_->bytes.size() - unread_.size());
    }
    [[noreturn]] void fail(std::string_view cause) const {
        throw InputError(fmt::format("{}: {}", place(), cause));
    }

private:
    template <class T>
    T take() {
        if (unread_.size() < sizeof(T)) fail("the file is cut off");
        window_.cover(unread_.data(), sizeof(T));
        const T value = load_bytes<T>(unread_.data(), std::endian::big);
        unread_.remove_prefix(sizeof(T));
        return value;
    }

    const Source* source_;
    std::string_view unread_;
    PageWindow window_;
};

}  // namespace pluck::scenes
