#include "threads.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <future>
#include <limits>
#include <mutex>
#include <new>
#include <optional>
#include <thread>

#include <pluck/accel/runtime.hpp>

namespace pluck::python {
namespace {

constexpr std::chrono::milliseconds poll_interval{50};

// Keeps the exception of the first block that fails. It is not left to TBB, whose cancellation
// would also cut short the trees that a query builds on first use, and leave them half built.
class FirstFailure {
public:
    bool precedes(std::size_t block) const { return block_.load() <= block; }

    void record(std::size_t block) {
        const std::scoped_lock lock(mutex_);
        if (precedes(block)) return;
        block_ = block;
        exception_ = std::current_exception();
    }

    void rethrow() const {
        if (exception_) std::rethrow_exception(exception_);
    }

private:
    std::mutex mutex_;
    std::atomic<std::size_t> block_ = std::numeric_limits<std::size_t>::max();
    std::exception_ptr exception_;
};

void set_thread_count(int threads) {
    // Never destroyed, as TBB may be gone by the time that statics are.
    static auto& limit = *new std::optional<ThreadLimit>;
    limit.reset();
    if (threads > 0) limit.emplace(threads);
}

// A forked child has none of its parent's threads, yet TBB there would count on them and on their
// locks. Both sides start new ones when they next need them. This does nothing while other threads
// use TBB, and the child then runs on one.
void join_workers() {
    tbb::task_scheduler_handle scheduler{tbb::attach{}};
    tbb::finalize(scheduler, std::nothrow);
}

}  // namespace

void WithoutGil::take_back() noexcept {
    try {
        PyEval_RestoreThread(state_);
    } catch (...) {
        // Python is exiting, and ends a daemon thread by unwinding it, which would abort.
        for (;;) pause();
    }
}

void WithoutGil::poll(const std::function<void()>& also) {
    take_back();
    try {
        if (PyErr_CheckSignals() != 0) throw nb::python_error();
        if (also) also();
    } catch (...) {
        state_ = PyEval_SaveThread();
        throw;
    }
    state_ = PyEval_SaveThread();
}

void run_blocks_in_parallel(std::size_t size, std::size_t block, const BlockWork& work) {
    using Clock = std::chrono::steady_clock;
    FirstFailure failure;
    WithoutGil released;
    const std::thread::id caller = std::this_thread::get_id();
    Clock::time_point next_poll = Clock::now() + poll_interval;
    const auto poll_if_due = [&] {
        if (std::this_thread::get_id() != caller || Clock::now() < next_poll) return;
        try {
            released.poll();
        } catch (...) {
            failure.record(0);
        }
        next_poll = Clock::now() + poll_interval;
    };

    // Blocks are handed out in order, so the caller, which alone can poll, is busy to the end.
    std::atomic<std::size_t> next = 0;
    tbb::parallel_for(0, thread_count(), [&](int) {
        for (std::size_t first = next.fetch_add(block); first < size && !failure.precedes(first);
             first = next.fetch_add(block)) {
            try {
                work(first, std::min(block, size - first));
            } catch (...) {
                failure.record(first + 1);
            }
            poll_if_due();
        }
    });
    failure.rethrow();
}

void supervise(const std::function<void()>& work, const std::function<void()>& report,
               const std::function<void()>& stop) {
    WithoutGil released;
    std::future<void> done = std::async(std::launch::async, work);
    try {
        while (done.wait_for(poll_interval) != std::future_status::ready) released.poll(report);
    } catch (...) {
        stop();
        done.wait();
        throw;
    }
    done.get();
}

void bind_threads(nb::module_& module) {
    define(module, "thread_count", thread_count);
    define(module, "set_thread_count", set_thread_count);
    define(module, "join_workers", join_workers);
}

}  // namespace pluck::python
