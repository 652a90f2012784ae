// Everything the program prints: results on standard output, all else on standard error.
#pragma once

#include <string>
#include <string_view>

namespace pluck::cli {

/// Writes results as they are, buffered. Throws Error if standard output fails.
void print(std::string_view text);

/// Throws Error if anything printed so far did not arrive.
void flush_results();

/// `text` with control characters and broken UTF-8 spelt as \xNN, so that a name from a file cannot
/// move the cursor or forge a line. The three functions below apply it themselves.
std::string printable(std::string_view text);

/// One line of progress or summary, unless `--quiet`.
void note(std::string_view line);

/// "pluck: warning: ...", even with `--quiet`.
void warn(std::string_view line);

/// "pluck: error: ...".
void report_error(std::string_view line);

/// Shows a line that the next output replaces; an empty one removes it. Does nothing with `--quiet`
/// or unless standard error is a terminal.
void show_status(std::string_view line);

void set_quiet(bool quiet);

/// What warnings and errors begin with, in place of "pluck".
void set_program_name(std::string name);

}  // namespace pluck::cli
