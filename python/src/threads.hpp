// Long work without the GIL, which Ctrl-C can stop.
#pragma once

#include <cstddef>
#include <functional>

#include "bindings.hpp"

namespace pluck::python {

/// Lets other Python threads run while it exists.
class WithoutGil {
public:
    WithoutGil() : state_(PyEval_SaveThread()) {}
    ~WithoutGil() { take_back(); }

    WithoutGil(const WithoutGil&) = delete;
    WithoutGil& operator=(const WithoutGil&) = delete;

    /// Takes the GIL, runs Python's signal handlers and then `also`, and gives it up again. Throws
    /// what they raise. Only for the thread that made this object.
    void poll(const std::function<void()>& also = {});

private:
    void take_back() noexcept;

    PyThreadState* state_;
};

template <class Work>
auto without_gil(const Work& work) {
    const WithoutGil released;
    return work();
}

using BlockWork = std::function<void(std::size_t first, std::size_t count)>;

void run_blocks_in_parallel(std::size_t size, std::size_t block, const BlockWork& work);

/// Calls `work(first, count)` for each block of a batch, on all threads and without the GIL. If
/// several blocks throw, the first one's exception comes out.
template <class Work>
void for_each_block(std::size_t size, std::size_t block, const Work& work) {
    if (size > block) return run_blocks_in_parallel(size, block, std::cref(work));
    if (size > 0) without_gil([&] { work(0, size); });
}

/// Runs `work` on a thread of its own, while this one calls `report` with the GIL some twenty times
/// a second. If that or a signal handler throws, it calls `stop` and waits for the work to end.
void supervise(const std::function<void()>& work, const std::function<void()>& report,
               const std::function<void()>& stop);

void bind_threads(nb::module_& module);

}  // namespace pluck::python
