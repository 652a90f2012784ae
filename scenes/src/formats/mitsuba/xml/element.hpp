// One XML element, and the values that elements spell. Failures are InputErrors with its place.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/mitsuba/xml/plugin.hpp"

namespace pluck::mitsuba {

struct Element {
    std::string tag;
    Place place;
    /// Names and values, with any $parameters replaced.
    std::vector<std::pair<std::string, std::string>> attributes;

    /// Null if absent.
    const std::string* find(std::string_view name) const;
    const std::string& at(std::string_view name) const;
    /// Fails for an attribute that is not among these, or comes twice.
    void allow(std::initializer_list<std::string_view> names) const;

    [[noreturn]] void fail(std::string_view cause) const;
};

/// Numbers parted by commas or spaces, none beyond `largest`.
std::vector<double> parse_numbers(std::string_view list, const Place& place);

/// Whether the tag is that of a plain value: <float>, <rgb>, <point> and the like.
bool is_value_tag(std::string_view tag);
decltype(Property::value) read_value(const Element& element);

/// One step of a <transform>.
Transform read_transform_step(const Element& element);

}  // namespace pluck::mitsuba
