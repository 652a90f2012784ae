#include "meshes/room.hpp"

#include <sys/mman.h>

#include <memory>

namespace pluck::scenes {

void advise_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t huge_page = std::size_t{2} << 20;
    if (std::align(huge_page, huge_page, memory, bytes)) {
        madvise(memory, bytes - bytes % huge_page, MADV_HUGEPAGE);  // a refusal does no harm
    }
#endif
}

}  // namespace pluck::scenes
