// Refusing the names that a scene does not know, with the one that was probably meant.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "text/json/value.hpp"

namespace pluck::json_scene {

using Names = std::vector<std::string_view>;

/// `; did you mean "scale"?`, or else the choices, to end a message with.
std::string suggestion(std::string_view given, const Names& known);

/// Throws json::BadValue for a key that is unknown or comes twice.
void check_keys(const json::Value& object, const Names& known);

/// The position of a string among `words`. Throws json::BadValue if it is none of them.
std::size_t choice(const json::Value& word, const Names& words);

}  // namespace pluck::json_scene
