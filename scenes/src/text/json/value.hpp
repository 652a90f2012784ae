// JSON values that know their line, and refuse to be taken for what they are not.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace pluck::json {

struct Member;

/// Each accessor throws BadValue if the value is of another type.
struct Value {
    using List = std::vector<Value>;
    /// In the order of the file.
    using Object = std::vector<Member>;

    std::variant<std::nullptr_t, bool, double, std::string, List, Object> content;
    std::uint32_t line = 0;

    template <class T>
    bool is() const {
        return std::holds_alternative<T>(content);
    }

    bool boolean() const;
    const std::string& string() const;
    const List& list() const;
    const Object& object() const;

    /// Always finite.
    double number() const;
    /// From `low` to `high`, both included.
    double number(double low, double high) const;
    /// A whole number from `low` to `high`. It may be written as 2.0 or 1e3.
    std::uint64_t integer(std::uint64_t low, std::uint64_t high) const;

    /// A list of exactly `count` items, which are meant to be numbers.
    const List& tuple(std::size_t count) const;

    template <std::size_t Count>
    std::array<double, Count> numbers() const {
        std::array<double, Count> result{};
        for (std::size_t i = 0; i < Count; ++i) result[i] = tuple(Count)[i].number();
        return result;
    }

    /// An object's member, or null.
    const Value* find(std::string_view key) const;
    /// A member that must be there.
    const Value& at(std::string_view key) const;
    /// The items of a member that is a list, or none if it is absent.
    std::span<const Value> items_at(std::string_view key) const;

    [[noreturn]] void fail(const std::string& cause) const;
    /// "expected <what>, not <this value>".
    [[noreturn]] void fail_expecting(std::string_view what) const;
};

struct Member {
    std::string key;
    Value value;
};

/// `Document::read` turns it into an InputError that names the place.
struct BadValue : std::runtime_error {
    BadValue(const Value& bad, const std::string& cause) : std::runtime_error(cause), value(&bad) {}

    const Value* value;
};

}  // namespace pluck::json
