// The values that options take. Parsers ignore the locale, and throw InputError saying what they
// expected.
#pragma once

#include <concepts>
#include <cstdint>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <pluck/accel/vec.hpp>

namespace pluck::cli {

/// "WxH", within the limits of an image. One number means a square.
struct Size {
    int width = 0, height = 0;
};

std::vector<std::string_view> split(std::string_view text, char separator);

/// A finite number. "k" or "M" after it stands for thousands or millions.
double parse_number(std::string_view text);

/// Any count of numbers with commas between.
std::vector<double> parse_numbers(std::string_view text);

/// A whole number from 0 to `most`, which may be written as 12.7M or 1e6.
std::uint64_t parse_count(std::string_view text, std::uint64_t most);

void parse_value(std::string_view text, double& value);
void parse_value(std::string_view text, float& value);
void parse_value(std::string_view text, std::string& value);
void parse_value(std::string_view text, std::filesystem::path& value);
/// "X,Y,Z".
void parse_value(std::string_view text, Vec3d& value);
void parse_value(std::string_view text, Size& value);

/// No whole number on the command line is negative.
template <std::integral T>
void parse_value(std::string_view text, T& value) {
    value = static_cast<T>(parse_count(text, std::numeric_limits<T>::max()));
}

template <class T>
void parse_value(std::string_view text, std::optional<T>& value) {
    parse_value(text, value.emplace());
}

template <class T>
void parse_value(std::string_view text, std::vector<T>& values) {
    parse_value(text, values.emplace_back());
}

}  // namespace pluck::cli
