// What the query commands have in common: a table's options, a mesh's units, and its inside.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include <pluck/accel/proximity_tree.hpp>
#include <pluck/internal/query_tables.hpp>

#include "framework/command.hpp"

namespace pluck::cli {

/// --columns, with an example of its value. It also has the table's assumptions printed.
void add_columns_option(Command& command, TableOptions& options, const std::string& example);

/// --scale, for a command with one mesh.
void add_scale_option(Command& command, double& scale);

/// Throws InputError unless it is positive.
double checked_scale(double scale);

/// Returns whether it did. `consequence` says what that means for the answers.
bool warn_if_no_inside(const ProximityTree& tree, const std::filesystem::path& file,
                       std::string_view consequence);

}  // namespace pluck::cli
