#include "mpi/communicator.hpp"

#ifdef PLUCK_MPI
#include <mpi.h>
#endif

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <thread>

#include <pluck/error.hpp>

namespace pluck::cli {
namespace {

bool is_one_of_many_ranks() {
    const char* ranks = std::getenv("OMPI_COMM_WORLD_SIZE");
    return ranks != nullptr && std::string_view(ranks) != "1";
}

}  // namespace

#ifdef PLUCK_MPI

Communicator::Communicator() {
    if (!is_one_of_many_ranks()) return;
    int thread_level = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &thread_level);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

Communicator::~Communicator() {
    if (is_one_of_many_ranks()) MPI_Finalize();
}

void Communicator::send(int receiver, int tag, std::string_view bytes) {
    MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, receiver, tag, MPI_COMM_WORLD);
    since_traffic_ = {};
}

std::optional<Message> Communicator::poll() {
    int has_arrived = 0;
    MPI_Status status;
    // Open MPI probes before it drives the network, so a second probe sees what the first received.
    for (int probe = 0; probe < 2 && !has_arrived; ++probe) {
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &has_arrived, &status);
    }
    if (!has_arrived) {
        // Each wake-up disturbs a rendering thread, so sleeps lengthen while idle. A reply
        // then waits for at most a hundredth of the time that it took to make.
        const double delay = std::clamp(since_traffic_.seconds() / 100, 1e-4, 1e-2);
        std::this_thread::sleep_for(std::chrono::duration<double>(delay));
        return {};
    }
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    Message message{status.MPI_SOURCE, status.MPI_TAG, std::string(size, '\0')};
    MPI_Recv(message.bytes.data(), size, MPI_BYTE, message.sender, message.tag, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    since_traffic_ = {};
    return message;
}

#else

Communicator::Communicator() {
    if (!is_one_of_many_ranks()) return;
    throw InputError(
        "this pluck was built without Open MPI; install libopenmpi-dev and build again, or use "
        "--shard");
}

Communicator::~Communicator() = default;

// Alone, a process has nobody to talk to.
void Communicator::send(int /*receiver*/, int /*tag*/, std::string_view /*bytes*/) {}

std::optional<Message> Communicator::poll() {
    return {};
}

#endif

}  // namespace pluck::cli
