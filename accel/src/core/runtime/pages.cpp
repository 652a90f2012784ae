#include "core/runtime/pages.hpp"

#include <sys/mman.h>

#include <cstdlib>
#include <memory>
#include <new>

#include "core/runtime/paged_vector.hpp"

namespace pluck::accel {

constexpr std::size_t huge_page = std::size_t{2} << 20;

void advise_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    // Only advice: a refusal does no harm.
    if (std::align(huge_page, huge_page, memory, bytes)) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
}

void FreePages::operator()(void* memory) const {
    std::free(memory);
}

void* allocate_pages(std::size_t bytes) {
    constexpr std::size_t cache_line = 64;
    const bool large = bytes >= huge_page;
    void* memory = nullptr;
    if (posix_memalign(&memory, large ? huge_page : cache_line, bytes > 0 ? bytes : 1) != 0) {
        throw std::bad_alloc();
    }
    advise_huge_pages(memory, bytes);
    return memory;
}

}  // namespace pluck::accel
