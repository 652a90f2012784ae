// Messages between the processes that mpirun started. Only link.cpp sees MPI.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <pluck/internal/stopwatch.hpp>

namespace pluck::cli {

struct Message {
    int sender = 0;
    int tag = 0;
    std::string bytes;
};

/// At most one may ever exist, and only the thread that made it may use it. If a process or the
/// network fails, MPI ends the whole job.
class Communicator {
public:
    /// Starts MPI if mpirun launched this process among others; otherwise it costs nothing and has
    /// size 1. Throws InputError if MPI is needed and the program was built without.
    Communicator();
    ~Communicator();  // NOLINT(performance-trivially-destructible): it is not, with MPI
    Communicator(const Communicator&) = delete;
    Communicator& operator=(const Communicator&) = delete;

    int rank() const { return rank_; }
    int size() const { return size_; }

    void send(int receiver, int tag, std::string_view bytes);

    /// A message from anyone, or nothing after a short sleep. MPI's own waiting spins, which would
    /// take a core from the render.
    std::optional<Message> poll();

    Message receive() {
        std::optional<Message> message;
        while (!message) message = poll();
        return std::move(*message);
    }

private:
    int rank_ = 0, size_ = 1;
    Stopwatch since_traffic_;
};

}  // namespace pluck::cli
