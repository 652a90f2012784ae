// What `diff` prints.
#pragma once

#include <span>
#include <string>

#include <pluck/internal/regression.hpp>

#include "framework/command.hpp"

namespace pluck::cli {

Choices<DynamicRange> flip_choices();

/// The result for two files.
void print_pair(const Comparison& comparison, bool as_json, bool was_updated);

/// A table's lines. The name comes last, so that rows line up without waiting for the longest.
void print_table_heading(bool with_change);
void print_table_row(const Comparison& comparison, bool with_change);

/// `updated` has the sorted names whose references were replaced.
void print_suite_json(std::span<const Comparison> comparisons,
                      std::span<const std::string> updated);

}  // namespace pluck::cli
