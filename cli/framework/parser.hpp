// From the words of a command line to a command with its values set. Only parser.cpp sees CLI11.
#pragma once

#include <span>
#include <string>

#include "framework/command.hpp"

namespace pluck::cli {

/// Finds the command that `words` name below `program`, sets its options and runs it, or prints
/// the help or version asked for. Throws InputError for bad usage.
ExitStatus dispatch(const Command& program, std::span<const std::string> words);

}  // namespace pluck::cli
