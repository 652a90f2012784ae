// The name of a column, taken apart into words.
#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <pluck/accel/rotation.hpp>

namespace pluck::tables {

using Vocabulary = std::initializer_list<std::string_view>;

bool is_among(std::string_view word, Vocabulary vocabulary);

struct ColumnName {
    /// "eeRoll_deg" and "EE roll [°]" both have the words "ee" and "roll", and are in degrees.
    explicit ColumnName(std::string_view written);

    bool has(Vocabulary vocabulary) const;
    bool ends_with(Vocabulary vocabulary) const;
    bool is(Vocabulary vocabulary) const { return words.size() == 1 && has(vocabulary); }

    std::string text;
    /// In lower case, without units. A run of digits is a word of its own.
    std::vector<std::string> words;
    std::optional<AngleUnit> unit;
};

using Names = std::span<const ColumnName>;

bool is_unit(std::string_view word);

/// Whether a name has a word, or a unit, that belongs to rotations.
bool names_rotation(const ColumnName& name);

/// Whether a name speaks of a force or a torque.
bool names_load(const ColumnName& name);

/// Whether a column holds a time, an index, a label, a load or a rate of change: none can change
/// where something is. Of the names with a rotation in them, only rates do.
bool is_bookkeeping(const ColumnName& name, std::size_t field);

/// The names in a list with commas, in which "tum", "4x4" and the like stand for several.
std::vector<ColumnName> listed_names(std::string_view list);

}  // namespace pluck::tables
