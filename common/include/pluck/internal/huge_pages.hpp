// Large vectors, without a page fault for every four kilobytes.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>
#include <vector>

namespace pluck {

/// Asks for huge pages under memory that is yet to be touched. A refusal does no harm.
inline void advise_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t page = std::size_t{2} << 20;
    if (std::align(page, page, memory, bytes)) madvise(memory, bytes - bytes % page, MADV_HUGEPAGE);
#endif
}

/// Has the pages mapped now, by this thread, rather than at their first use. A refusal does no
/// harm.
inline void populate_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
    constexpr std::size_t page = 1 << 16;  // the largest in use
    if (std::align(page, page, memory, bytes)) madvise(memory, bytes, MADV_POPULATE_WRITE);
#endif
}

template <class T>
std::vector<T> large_zeros(std::size_t count) {
    std::vector<T> zeros;
    zeros.reserve(count);
    advise_huge_pages(zeros.data(), count * sizeof(T));
    zeros.resize(count);
    return zeros;
}

}  // namespace pluck
