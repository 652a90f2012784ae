// The substances that a scene may name in place of an index of refraction, by Mitsuba's names.
#pragma once

#include <optional>
#include <string_view>

#include <pluck/output/color.hpp>

namespace pluck::scenes {

struct ComplexIor {
    Rgb eta, k;
};

/// As "bk7" or "water". Letter case does not matter.
std::optional<double> named_ior(std::string_view name);

/// As "Au" or "Cu_palik".
std::optional<ComplexIor> named_conductor(std::string_view name);

}  // namespace pluck::scenes
