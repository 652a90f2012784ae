#include "core/runtime/pages.hpp"

#include <cstdlib>
#include <new>

#include <pluck/internal/huge_pages.hpp>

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
    advise_huge_pages(memory, bytes);
    return memory;
}

}  // namespace pluck::accel
