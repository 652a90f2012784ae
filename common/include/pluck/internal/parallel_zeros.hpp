// A large vector of zeros, made on all threads.
#pragma once

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <cstddef>
#include <vector>

#include <pluck/internal/huge_pages.hpp>

namespace pluck {

/// Having the system clear the pages of a picture can take as long as a sample of every pixel, so
/// all threads ask for their share. The caller takes on no other task meanwhile.
template <class T>
std::vector<T> parallel_zeros(std::size_t count) {
    constexpr std::size_t share = std::size_t{8} << 20;
    std::vector<T> zeros;
    zeros.reserve(count);
    const std::size_t bytes = count * sizeof(T);
    advise_huge_pages(zeros.data(), bytes);
    if (bytes >= 2 * share) {
        tbb::this_task_arena::isolate([&] {
            tbb::parallel_for(std::size_t{0}, bytes / share, [&](std::size_t i) {
                populate_pages(zeros.data() + i * (share / sizeof(T)), share);
            });
        });
    }
    zeros.resize(count);
    return zeros;
}

}  // namespace pluck
