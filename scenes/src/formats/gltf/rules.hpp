// The properties of a glTF file that Pluck reads, as data.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

namespace pluck::gltf {

enum class Kind { boolean, number, integer, size, index, string, object, dictionary };

/// What a property must be.
struct Rule {
    std::string_view key;
    Kind kind;
    /// Of an object, its properties. Of a dictionary, one rule for all its values.
    std::vector<Rule> members;
    /// Of an index: the list that it refers to.
    std::string_view target;
    /// Of a list, which holds values of `kind`: 0 for any length.
    std::optional<std::size_t> length;
    bool is_required = false;
    /// Whether it is checked but kept from tinygltf.
    bool is_hidden = false;
    /// Of a string: whether any other value counts as none.
    bool is_lenient = false;
};

/// For the whole file.
Rule file_rule();

}  // namespace pluck::gltf
