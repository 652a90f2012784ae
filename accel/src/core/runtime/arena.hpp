// Memory for many small arrays that die together.
#pragma once

#include <cstddef>
#include <memory>
#include <memory_resource>
#include <mutex>
#include <span>
#include <type_traits>

#include "core/runtime/pages.hpp"

namespace pluck::accel {

/// Unlike small blocks from the heap, a large arena gets huge pages, and goes back to the system
/// when it is freed. Threads may share it.
class Arena {
public:
    /// It grows if it must.
    explicit Arena(std::size_t likely_bytes)
        : first_block_(make_pages<std::byte>(likely_bytes + 1)),
          resource_(first_block_.get(), likely_bytes + 1, std::pmr::new_delete_resource()) {}

    template <class T>
        requires std::is_trivially_destructible_v<T>
    std::span<const T> copy(std::span<const T> values) {
        if (values.empty()) return {};
        T* place = static_cast<T*>(allocate(values.size_bytes(), alignof(T)));
        std::uninitialized_copy(values.begin(), values.end(), place);
        return {place, values.size()};
    }

private:
    void* allocate(std::size_t bytes, std::size_t alignment) {
        const std::scoped_lock lock(mutex_);
        return resource_.allocate(bytes, alignment);
    }

    Pages<std::byte> first_block_;
    std::pmr::monotonic_buffer_resource resource_;
    std::mutex mutex_;
};

}  // namespace pluck::accel
