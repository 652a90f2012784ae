#include "core/runtime/pages.hpp"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace pluck::accel {

void FreePages::operator()(void* memory) const {
    std::free(memory);
}

void* allocate_pages(std::size_t bytes) {
    constexpr std::size_t cache_line = 64;
    constexpr std::size_t huge_page = std::size_t{2} << 20;
    const bool large = bytes >= huge_page;
    void* memory = nullptr;
    if (posix_memalign(&memory, large ? huge_page : cache_line, bytes > 0 ? bytes : 1) != 0) {
        throw std::bad_alloc();
    }
#ifdef MADV_HUGEPAGE
    if (large) madvise(memory, bytes, MADV_HUGEPAGE);  // only advice: a refusal does no harm
#endif
    return memory;
}

}  // namespace pluck::accel
