// Running the pluck program as a user would.
#pragma once

#include <sys/types.h>

#include <string>
#include <string_view>
#include <vector>

#include "support/files.hpp"

namespace pluck::test {

struct Outcome {
    /// The exit status, or 128 plus the signal that ended it.
    int status = 0;
    std::string out, err;

    /// Whether it ended with status 2 and a single line that contains `cause`.
    bool refused(std::string_view cause) const;
};

/// A program running beside the test. It is killed if it outlives this object.
class Process {
public:
    /// `words[0]` is looked up on the PATH. `input` is its standard input.
    explicit Process(const std::vector<std::string>& words, std::string_view input = {});
    ~Process();
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;

    void send(int signal) const;
    Outcome wait();

private:
    ScratchFolder streams_;
    pid_t id_ = 0;
};

/// Where the program was built.
std::string pluck_program();

/// Runs pluck to its end. Paths convert to arguments by themselves.
Outcome run_pluck(std::vector<std::string> arguments, std::string_view input = {});

/// Runs a line of `sh` in which "$0" is pluck and "$1" onwards are `arguments`.
Outcome run_in_shell(const std::string& line, std::vector<std::string> arguments = {});

inline bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

}  // namespace pluck::test
