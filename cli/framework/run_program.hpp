// The body of `main`, for pluck and the benchmark programs.
#pragma once

#include "framework/command.hpp"

namespace pluck::cli {

/// Runs the command that the arguments name, reports any error in one line, and returns the exit
/// status. `program` has either subcommands or a `run` of its own.
int run_program(const Command& program, int argc, char** argv);

}  // namespace pluck::cli
