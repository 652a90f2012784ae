#include "formats/common/large_vector.hpp"

#include <sys/mman.h>

#include <memory>

namespace pluck::scenes {
namespace {

/// Applies to the whole blocks within the memory. It is only advice: a refusal does no harm.
void advise(void* memory, std::size_t bytes, std::size_t block, int advice) {
    if (std::align(block, block, memory, bytes)) madvise(memory, bytes - bytes % block, advice);
}

}  // namespace

void advise_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    advise(memory, bytes, std::size_t{2} << 20, MADV_HUGEPAGE);
#endif
}

void discard_pages(void* memory, std::size_t bytes) {
    advise(memory, bytes, std::size_t{1} << 18, MADV_DONTNEED);
}

}  // namespace pluck::scenes
