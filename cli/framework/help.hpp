// What --help prints.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "framework/command.hpp"

namespace pluck::cli {

/// "pluck diff A B [options]", where `path` is "pluck diff".
std::string usage_line(const Command& command, std::string_view path);

/// "-o, --output FILE".
std::string option_label(const Option& option);

/// The headings of the command's options: arguments first, general options last.
std::vector<std::string> option_groups(const Command& command);

std::string help_text(const Command& command, std::string_view path);

}  // namespace pluck::cli
