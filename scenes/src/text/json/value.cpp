#include "text/json/value.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "text/words.hpp"

namespace pluck::json {
namespace {

template <class T>
const T& content_of(const Value& value, std::string_view what) {
    if (!value.is<T>()) value.fail_expecting(what);
    return std::get<T>(value.content);
}

std::string described(const Value& value) {
    if (value.is<bool>()) return value.boolean() ? "true" : "false";
    if (value.is<double>()) return fmt::format("{}", value.number());
    if (value.is<std::string>()) return text::excerpt(value.string());
    if (value.is<Value::List>()) return fmt::format("a list of {}", value.list().size());
    return value.is<Value::Object>() ? "an object" : "null";
}

}  // namespace

bool Value::boolean() const {
    return content_of<bool>(*this, "true or false");
}

const std::string& Value::string() const {
    return content_of<std::string>(*this, "a string");
}

const Value::List& Value::list() const {
    return content_of<List>(*this, "a list");
}

const Value::Object& Value::object() const {
    return content_of<Object>(*this, "an object");
}

double Value::number() const {
    return content_of<double>(*this, "a number");
}

double Value::number(double low, double high) const {
    if (number() < low || number() > high) {
        fail_expecting(fmt::format("a number from {:g} to {:g}", low, high));
    }
    return number();
}

std::uint64_t Value::integer(std::uint64_t low, std::uint64_t high) const {
    const double value = content_of<double>(*this, "a whole number");
    if (value != std::floor(value) || value < double(low) || value > double(high)) {
        fail_expecting(fmt::format("a whole number from {} to {}", low, high));
    }
    return static_cast<std::uint64_t>(value);
}

const Value::List& Value::tuple(std::size_t count) const {
    if (!is<List>() || list().size() != count) {
        fail_expecting(fmt::format("a list of {} numbers", count));
    }
    return list();
}

const Value* Value::find(std::string_view key) const {
    const auto member = std::ranges::find(object(), key, &Member::key);
    return member == object().end() ? nullptr : &member->value;
}

const Value& Value::at(std::string_view key) const {
    const Value* member = find(key);
    if (!member) fail(fmt::format("\"{}\" is missing", key));
    return *member;
}

std::span<const Value> Value::items_at(std::string_view key) const {
    const Value* member = find(key);
    return member ? std::span(member->list()) : std::span<const Value>();
}

void Value::fail(const std::string& cause) const {
    throw BadValue(*this, cause);
}

void Value::fail_expecting(std::string_view what) const {
    fail(fmt::format("expected {}, not {}", what, described(*this)));
}

}  // namespace pluck::json
