#include "framework/values.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include <pluck/error.hpp>
#include <pluck/output/image.hpp>

namespace pluck::cli {
namespace {

template <class T>
bool read_whole_text(std::string_view text, T& value) {
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    return error == std::errc() && stop == text.data() + text.size();
}

std::string_view without_spaces(std::string_view text) {
    while (text.starts_with(' ')) text.remove_prefix(1);
    while (text.ends_with(' ')) text.remove_suffix(1);
    return text;
}

}  // namespace

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
        parts.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.push_back(text);
    return parts;
}

double parse_number(std::string_view text) {
    std::string digits(without_spaces(text));
    if (digits.starts_with('+')) digits.erase(0, 1);
    // As an exponent, so that 12.7M is rounded once and comes out whole.
    if (digits.ends_with('k')) digits.replace(digits.size() - 1, 1, "e3");
    if (digits.ends_with('M')) digits.replace(digits.size() - 1, 1, "e6");
    double value = 0;
    if (!read_whole_text(digits, value) || !std::isfinite(value)) {
        throw InputError(fmt::format("expected a number, not '{}'", text));
    }
    return value;
}

std::vector<double> parse_numbers(std::string_view text) {
    std::vector<double> numbers;
    for (const std::string_view part : split(text, ',')) numbers.push_back(parse_number(part));
    return numbers;
}

std::uint64_t parse_count(std::string_view text, std::uint64_t most) {
    std::uint64_t count = 0;
    if (read_whole_text(text, count) && count <= most) return count;
    const double value = parse_number(text);
    if (value < 0 || value != std::floor(value)) {
        throw InputError(fmt::format("expected a whole number, 0 or more, not '{}'", text));
    }
    if (value >= 0x1p64 || static_cast<std::uint64_t>(value) > most) {
        throw InputError(fmt::format("must be at most {}, not {}", most, text));
    }
    return static_cast<std::uint64_t>(value);
}

void parse_value(std::string_view text, double& value) {
    value = parse_number(text);
}

void parse_value(std::string_view text, float& value) {
    const double number = parse_number(text);
    if (std::abs(number) > std::numeric_limits<float>::max()) {
        throw InputError(fmt::format("{} is too large", text));
    }
    value = static_cast<float>(number);
}

void parse_value(std::string_view text, std::string& value) {
    value = text;
}

void parse_value(std::string_view text, std::filesystem::path& value) {
    if (text.empty()) throw InputError("the file name is empty");
    value = text;
}

void parse_value(std::string_view text, Vec3d& value) {
    const std::vector<double> numbers = parse_numbers(text);
    if (numbers.size() != 3) {
        throw InputError(fmt::format("expected three numbers as X,Y,Z, not '{}'", text));
    }
    value = {numbers[0], numbers[1], numbers[2]};
}

void parse_value(std::string_view text, Size& value) {
    const auto sides = split(text, text.find('X') == std::string_view::npos ? 'x' : 'X');
    std::int64_t width = 0, height = 0;
    if (sides.size() > 2 || !read_whole_text(sides.front(), width) ||
        !read_whole_text(sides.back(), height)) {
        throw InputError(fmt::format("expected WxH, such as 1280x720, not '{}'", text));
    }
    check_image_size(width, height);
    value = {static_cast<int>(width), static_cast<int>(height)};
}

}  // namespace pluck::cli
