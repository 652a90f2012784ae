#include "framework/interrupt.hpp"

#include <unistd.h>

#include <csignal>
#include <ctime>

#include "framework/command.hpp"

namespace pluck::cli {
namespace {

std::atomic<bool> was_interrupted = false;
std::atomic<std::time_t> interrupt_time = 0;

void exit_as_interrupted(int /*signal*/) {
    _exit(static_cast<int>(ExitStatus::interrupted));
}

void note_interrupt(int signal) {
    // One request may arrive twice: `timeout` signals both the process and its group.
    std::time_t first = 0;
    const std::time_t now = std::time(nullptr);
    if (!interrupt_time.compare_exchange_strong(first, now) && now > first + 1) {
        exit_as_interrupted(signal);
    }
    was_interrupted = true;
}

}  // namespace

void exit_on_interrupt() {
    // A shell's background jobs are meant to go on ignoring it.
    if (std::signal(SIGINT, exit_as_interrupted) == SIG_IGN) std::signal(SIGINT, SIG_IGN);
}

const std::atomic<bool>& defer_interrupts() {
    std::signal(SIGINT, note_interrupt);
    std::signal(SIGTERM, note_interrupt);
    return was_interrupted;
}

}  // namespace pluck::cli
