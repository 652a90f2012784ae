#include <pluck/accel/runtime.hpp>

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <string>

#include <pluck/error.hpp>

namespace pluck {

ThreadLimit::ThreadLimit(int threads) {
    if (threads < 1) {
        throw InputError("the number of threads must be at least 1, not " +
                         std::to_string(threads));
    }
    control_ = std::make_shared<tbb::global_control>(tbb::global_control::max_allowed_parallelism,
                                                     threads);
}

int thread_count() {
    const auto allowed =
        tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
    return std::min(static_cast<int>(allowed), tbb::this_task_arena::max_concurrency());
}

}  // namespace pluck
