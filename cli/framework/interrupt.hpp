// Ctrl-C.
#pragma once

#include <atomic>

namespace pluck::cli {

/// Makes Ctrl-C end the program at once with status 130.
void exit_on_interrupt();

/// From now on Ctrl-C and SIGTERM, which schedulers and mpirun send, only set the flag returned.
/// Another one, two seconds later, ends the program.
const std::atomic<bool>& defer_interrupts();

}  // namespace pluck::cli
