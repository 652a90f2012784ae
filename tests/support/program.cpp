#include "support/program.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <stdexcept>
#include <utility>

namespace pluck::test {

bool Outcome::refused(std::string_view cause) const {
    return status == 2 && std::ranges::count(err, '\n') == 1 && contains(err, cause);
}

Process::Process(const std::vector<std::string>& words, std::string_view input) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    const auto redirect = [&](int stream, const std::filesystem::path& file, int mode) {
        posix_spawn_file_actions_addopen(&actions, stream, file.c_str(), mode, 0);
    };
    redirect(STDIN_FILENO, streams_.write("in", input), O_RDONLY);
    redirect(STDOUT_FILENO, streams_.write("out", ""), O_WRONLY);
    redirect(STDERR_FILENO, streams_.write("err", ""), O_WRONLY);

    // A shell makes its background jobs ignore SIGINT, and the tests may be one.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t all_signals;
    sigfillset(&all_signals);
    posix_spawnattr_setsigdefault(&attributes, &all_signals);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);

    std::vector<char*> argv(words.size() + 1);
    std::ranges::transform(words, argv.begin(),
                           [](const std::string& word) { return const_cast<char*>(word.c_str()); });
    const int error = posix_spawnp(&id_, argv[0], &actions, &attributes, argv.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) throw std::runtime_error("cannot start " + words[0]);
}

Process::~Process() {
    if (id_ == 0) return;
    send(SIGKILL);
    waitpid(id_, nullptr, 0);
}

void Process::send(int signal) const {
    if (id_ != 0) kill(id_, signal);
}

Outcome Process::wait() {
    int status = 0;
    if (id_ == 0 || waitpid(std::exchange(id_, 0), &status, 0) < 0) {
        throw std::runtime_error("no process to wait for");
    }
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
            read_bytes(streams_ / "out"), read_bytes(streams_ / "err")};
}

std::string pluck_program() {
    return PLUCK_PROGRAM;
}

Outcome run_pluck(std::vector<std::string> arguments, std::string_view input) {
    arguments.insert(arguments.begin(), pluck_program());
    return Process(arguments, input).wait();
}

Outcome run_in_shell(const std::string& line, std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"sh", "-c", line, pluck_program()});
    return Process(arguments).wait();
}

}  // namespace pluck::test
