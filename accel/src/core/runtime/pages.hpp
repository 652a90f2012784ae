// Memory for large arrays that are read at random.
#pragma once

#include <cstddef>
#include <memory>
#include <type_traits>

namespace pluck::accel {

struct FreePages {
    void operator()(void* memory) const;
};

/// Uninitialised memory that starts on a cache line. Large blocks ask for huge pages, which spare
/// a build most of its page faults and a traversal most of its TLB misses.
void* allocate_pages(std::size_t bytes);

template <class T>
using Pages = std::unique_ptr<T[], FreePages>;

template <class T>
    requires std::is_trivially_copyable_v<T>
Pages<T> make_pages(std::size_t count) {
    return Pages<T>(static_cast<T*>(allocate_pages(count * sizeof(T))));
}

}  // namespace pluck::accel
