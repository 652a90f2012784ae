// The little that these checks need, so that they depend on nothing but Pluck.
#pragma once

#include <cmath>
#include <filesystem>
#include <iostream>
#include <source_location>

#include <pluck/error.hpp>

inline int failures = 0;

inline void expect(bool holds, std::source_location where = std::source_location::current()) {
    if (holds) return;
    ++failures;
    std::cerr << where.file_name() << ':' << where.line() << ": does not hold\n";
}

inline bool near(double a, double b, double tolerance = 1e-6) {
    return std::abs(a - b) <= tolerance;
}

template <class Action>
bool is_refused(const Action& action) {
    try {
        action();
    } catch (const pluck::InputError& error) {
        const pluck::Error& base = error;
        return *base.what() != 0;
    }
    return false;
}

void use_accel();
void use_output(const std::filesystem::path& scratch);
void use_scenes(const std::filesystem::path& files);
void use_renderer();
