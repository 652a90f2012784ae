#include "framework/console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <mutex>

#include <pluck/error.hpp>
#include <pluck/internal/spelled_out.hpp>

namespace pluck::cli {
namespace {

std::string program_name = "pluck";
bool is_quiet = false;
bool status_is_shown = false;
std::mutex console_mutex;

[[noreturn]] void throw_output_error() {
    throw Error(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
}

void write_to_stderr(std::string text, bool is_status = false) {
    const std::scoped_lock lock(console_mutex);
    // With wrapping off, a status line wider than the window is still one line to erase.
    if (is_status) text = "\x1b[?7l" + text + "\x1b[?7h";
    if (status_is_shown) text.insert(0, "\r\x1b[K");
    status_is_shown = is_status;
    std::fwrite(text.data(), 1, text.size(), stderr);
}

}  // namespace

void print(std::string_view text) {
    if (status_is_shown) show_status("");
    if (text.empty()) return;
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) throw_output_error();
}

void flush_results() {
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) throw_output_error();
}

std::string printable(std::string_view text) {
    return spelled_out(text);
}

void note(std::string_view line) {
    if (!is_quiet) write_to_stderr(printable(line) + '\n');
}

void warn(std::string_view line) {
    write_to_stderr(program_name + ": warning: " + printable(line) + '\n');
}

void report_error(std::string_view line) {
    write_to_stderr(program_name + ": error: " + printable(line) + '\n');
}

void show_status(std::string_view line) {
    static const bool is_terminal = isatty(STDERR_FILENO) != 0;
    if (is_terminal && !is_quiet) write_to_stderr(printable(line), !line.empty());
}

void set_program_name(std::string name) {
    program_name = std::move(name);
}

void set_quiet(bool quiet) {
    is_quiet = quiet;
}

}  // namespace pluck::cli
