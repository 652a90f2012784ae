// What the HTML and the JUnit file both say of a comparison.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <pluck/internal/regression.hpp>

namespace pluck::output {

/// Any bytes as text for an element or attribute, spelt as on the console.
std::string markup_text(std::string_view bytes);

/// The name and value of each measure.
std::vector<std::pair<std::string_view, std::string>> listed(const Measures& found);

/// A few words on what matters most.
std::string headline(const Comparison& comparison);

}  // namespace pluck::output
