#include "formats/mitsuba/xml/plugin.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <pluck/error.hpp>

#include "text/words.hpp"

namespace pluck::mitsuba {
namespace {

template <class T>
const T& value_as(const Property& property, std::string_view wanted) {
    if (const T* value = property.get_if<T>()) return *value;
    property.fail(fmt::format("must be {}", wanted));
}

}  // namespace

std::string Place::text() const {
    return fmt::format("{}:{}", file->name, line);
}

void Place::fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", text(), cause));
}

const Plugin* Property::plugin(std::string_view tag) const {
    const auto* nested = get_if<const Plugin*>();
    return nested && (*nested)->tag == tag ? *nested : nullptr;
}

bool Property::boolean() const {
    return value_as<bool>(*this, "a <boolean>");
}

double Property::number(double low, double high) const {
    const double given = value_as<double>(*this, "a number");
    if (given >= low && given <= high) return given;
    // `largest` is the float nearest to 1e18.
    const auto shown = [](double x) { return std::abs(x) == largest ? std::copysign(1e18, x) : x; };
    fail(fmt::format("must be from {:.10g} to {:.10g}, not {:.10g}", shown(low), shown(high),
                     given));
}

int Property::integer(int low, int high) const {
    const double given = number(low, high);
    if (given != std::floor(given)) fail(fmt::format("must be a whole number, not {}", given));
    return static_cast<int>(given);
}

const std::string& Property::string() const {
    return value_as<std::string>(*this, "a <string>");
}

Vec3d Property::vector() const {
    return value_as<Vec3d>(*this, "a <point> or a <vector>");
}

Vec3d Property::direction() const {
    const Vec3d unit = normalize(vector());
    if (!is_finite(unit)) fail("must not be zero");
    return unit;
}

const Transform& Property::transform() const {
    return value_as<Transform>(*this, "a <transform>");
}

std::size_t Property::choice(std::initializer_list<std::string_view> words) const {
    const auto* found = std::ranges::find(words, text::lower_case(string()));
    if (found != words.end()) return found - words.begin();
    fail(fmt::format("must be one of {}, not {}", fmt::join(words.begin(), words.end(), ", "),
                     text::excerpt(string())));
}

void Property::fail(std::string_view cause) const {
    place.fail(fmt::format("{} {}", text::excerpt(written_name), cause));
}

const Property* Plugin::find(std::string_view name) const {
    const auto found = std::ranges::find(properties, name, &Property::name);
    if (found == properties.end()) return nullptr;
    found->is_used = true;
    return &*found;
}

const Property& Plugin::at(std::string_view name) const {
    if (const Property* property = find(name)) return *property;
    fail(fmt::format("needs a \"{}\"", name));
}

std::vector<const Plugin*> Plugin::children(std::string_view wanted) const {
    std::vector<const Plugin*> found;
    for (const Property& property : properties) {
        if (const Plugin* nested = property.plugin(wanted)) {
            property.is_used = true;
            found.push_back(nested);
        }
    }
    return found;
}

const Plugin* Plugin::child(std::string_view wanted) const {
    const std::vector<const Plugin*> found = children(wanted);
    if (found.size() > 1) fail(fmt::format("takes one <{}>, not {}", wanted, found.size()));
    return found.empty() ? nullptr : found.front();
}

bool Plugin::boolean(std::string_view name, bool absent) const {
    const Property* property = find(name);
    return property ? property->boolean() : absent;
}

double Plugin::number(std::string_view name, double absent, double low, double high) const {
    const Property* property = find(name);
    return property ? property->number(low, high) : absent;
}

int Plugin::integer(std::string_view name, int absent, int low, int high) const {
    const Property* property = find(name);
    return property ? property->integer(low, high) : absent;
}

Transform Plugin::to_world() const {
    const Property* property = find("to_world");
    if (!property) return {};
    if (!std::isnormal(determinant(property->transform()))) property->fail("flattens space");
    return property->transform();
}

void Plugin::ignore(std::initializer_list<std::string_view> names) const {
    for (const std::string_view name : names) find(name);
}

void Plugin::ignore_if_equal(std::string_view name, double harmless) const {
    const Property* property = find(name);
    if (!property) return;
    const bool* flag = property->get_if<bool>();
    const double* given = property->get_if<double>();
    property->is_used = flag ? *flag == (harmless != 0) : given && *given == harmless;
}

std::string Plugin::description() const {
    return type.empty() ? "the " + tag : fmt::format("the {} {}", tag, text::excerpt(type));
}

void Plugin::fail(std::string_view cause) const {
    place.fail(fmt::format("{} {}", description(), cause));
}

}  // namespace pluck::mitsuba
