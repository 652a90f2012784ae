// Asks for memory ahead of its use.
#pragma once

namespace pluck::renderer {

inline void prefetch(const void* address) {
    __builtin_prefetch(address);
    // GCC takes a function that only prefetches to do nothing, and drops the calls to it.
    asm volatile("");
}

}  // namespace pluck::renderer
