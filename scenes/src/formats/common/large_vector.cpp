#include "formats/common/large_vector.hpp"

#include <sys/mman.h>

#include <memory>

namespace pluck::scenes {

void discard_pages(void* memory, std::size_t bytes) {
    // Whole blocks only. It is advice: a refusal does no harm.
    constexpr std::size_t block = std::size_t{1} << 18;
    if (std::align(block, block, memory, bytes))
        madvise(memory, bytes - bytes % block, MADV_DONTNEED);
}

}  // namespace pluck::scenes
