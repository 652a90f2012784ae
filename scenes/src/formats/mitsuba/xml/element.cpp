#include "formats/mitsuba/xml/element.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

#include <pluck/internal/primitives.hpp>

#include "formats/common/scanner.hpp"
#include "text/words.hpp"

namespace pluck::mitsuba {
namespace {

double one_number(const Element& element, std::string_view attribute) {
    const std::string& given = element.at(attribute);
    const std::vector<double> numbers = parse_numbers(given, element.place);
    if (numbers.size() == 1) return numbers[0];
    element.fail(fmt::format("needs one number, with a point for decimals, as its {}, not {}",
                             attribute, text::excerpt(given)));
}

/// One number stands for three alike.
Vec3d three_numbers(const Element& element, std::string_view attribute) {
    const std::vector<double> n = parse_numbers(element.at(attribute), element.place);
    if (n.size() == 1) return {n[0], n[0], n[0]};
    if (n.size() == 3) return {n[0], n[1], n[2]};
    element.fail(fmt::format("needs one number or three as its {}, not {}", attribute, n.size()));
}

/// From "value", or from "x", "y" and "z".
Vec3d coordinates(const Element& element, double absent) {
    if (element.find("value")) {
        if (element.find("x") || element.find("y") || element.find("z")) {
            element.fail("takes either a value, or x, y and z");
        }
        return three_numbers(element, "value");
    }
    const auto one = [&](std::string_view axis) {
        return element.find(axis) ? one_number(element, axis) : absent;
    };
    return {one("x"), one("y"), one("z")};
}

Rgb color_value(const Element& element) {
    const std::string_view given = text::trimmed(element.at("value"));
    Vec3f c;
    if (given.starts_with('#')) {
        unsigned code = 0;
        const char* end = given.data() + given.size();
        if (given.size() != 7 || std::from_chars(given.data() + 1, end, code, 16).ptr != end) {
            element.fail("needs six hexadecimal digits after #, not " + text::excerpt(given));
        }
        c = {(code >> 16) / 255.f, (code >> 8 & 255) / 255.f, (code & 255) / 255.f};
    } else {
        c = Vec3f(three_numbers(element, "value"));
    }
    if (element.tag == "rgb") return {c.x, c.y, c.z};
    return {srgb_to_linear(c.x), srgb_to_linear(c.y), srgb_to_linear(c.z)};
}

Transform matrix_step(const Element& element) {
    element.allow({"value"});
    const std::vector<double> m = parse_numbers(element.at("value"), element.place);
    if (m.size() == 9) return {{m[0], m[3], m[6]}, {m[1], m[4], m[7]}, {m[2], m[5], m[8]}, {}};
    if (m.size() != 16) element.fail(fmt::format("needs 16 numbers or 9, not {}", m.size()));
    const double off_affine = std::abs(m[12]) + std::abs(m[13]) + std::abs(m[14]);
    if (off_affine + std::abs(m[15] - 1) > 1e-5) element.fail("must end in the row 0 0 0 1");
    return {{m[0], m[4], m[8]}, {m[1], m[5], m[9]}, {m[2], m[6], m[10]}, {m[3], m[7], m[11]}};
}

/// Takes +z to the line of sight, +y up and +x to the left.
Transform look_at_step(const Element& element) {
    element.allow({"origin", "target", "up"});
    const Vec3d origin = three_numbers(element, "origin");
    const Vec3d forward = normalize(three_numbers(element, "target") - origin);
    if (!is_finite(forward)) element.fail("has the same origin and target");
    const Vec3d up = element.find("up") ? three_numbers(element, "up") : Vec3d{};
    const Vec3d left =
        up == Vec3d{} ? scenes::perpendicular(forward) : normalize(cross(up, forward));
    if (!is_finite(left)) element.fail("has its up along the line of sight");
    return {left, cross(forward, left), forward, origin};
}

}  // namespace

const std::string* Element::find(std::string_view name) const {
    for (const auto& [key, value] : attributes) {
        if (key == name) return &value;
    }
    return nullptr;
}

const std::string& Element::at(std::string_view name) const {
    if (const std::string* value = find(name)) return *value;
    fail(fmt::format("needs the attribute \"{}\"", name));
}

void Element::allow(std::initializer_list<std::string_view> names) const {
    for (const auto& [key, value] : attributes) {
        if (std::ranges::count(names, key) == 0) fail("takes no attribute " + text::excerpt(key));
        if (find(key) != &value) fail(fmt::format("has the attribute \"{}\" twice", key));
    }
}

void Element::fail(std::string_view cause) const {
    place.fail(fmt::format("<{:.60}> {}", tag, cause));
}

std::vector<double> parse_numbers(std::string_view list, const Place& place) {
    std::string spaced(list);
    std::ranges::replace(spaced, ',', ' ');
    std::vector<double> numbers;
    std::string_view rest = spaced;
    for (auto word = scenes::take_word(rest); !word.empty(); word = scenes::take_word(rest)) {
        const std::optional<double> number = scenes::parse_real(word);
        if (!number) place.fail("expected a number, not " + text::excerpt(word));
        if (!(std::abs(*number) <= largest)) {
            place.fail(text::excerpt(word) + " is not a number within the limit of 1e18");
        }
        numbers.push_back(*number);
    }
    return numbers;
}

bool is_value_tag(std::string_view tag) {
    constexpr auto tags = std::to_array<std::string_view>(
        {"float", "integer", "boolean", "string", "point", "vector", "rgb", "srgb"});
    return std::ranges::count(tags, tag) > 0;
}

decltype(Property::value) read_value(const Element& element) {
    const std::string& tag = element.tag;
    if (tag == "point" || tag == "vector") {
        element.allow({"name", "value", "x", "y", "z"});
        return coordinates(element, 0);
    }
    element.allow({"name", "value", "intent"});
    if (tag == "string") return element.at("value");
    if (tag == "rgb" || tag == "srgb") return color_value(element);
    if (tag != "boolean") return one_number(element, "value");
    const std::string word = text::lower_case(text::trimmed(element.at("value")));
    if (word == "true" || word == "false") return word == "true";
    element.fail("must be true or false, not " + text::excerpt(word));
}

Transform read_transform_step(const Element& element) {
    if (element.tag == "matrix") return matrix_step(element);
    if (element.tag == "lookat" || element.tag == "lookAt") return look_at_step(element);
    if (element.tag == "rotate") {
        element.allow({"value", "x", "y", "z", "angle"});
        const Vec3d axis = normalize(coordinates(element, 0));
        if (!is_finite(axis)) element.fail("needs an axis");
        return scenes::rotation_about(axis, one_number(element, "angle") / 360 * scenes::full_turn);
    }
    if (element.tag != "translate" && element.tag != "scale") {
        element.fail("is none of translate, rotate, scale, matrix and lookat");
    }
    element.allow({"value", "x", "y", "z"});
    if (element.tag == "translate") return {.translation = coordinates(element, 0)};
    const Vec3d s = coordinates(element, 1);
    return {{s.x, 0, 0}, {0, s.y, 0}, {0, 0, s.z}, {}};
}

}  // namespace pluck::mitsuba
