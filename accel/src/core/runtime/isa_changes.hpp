// Lets a caller keep the kernels that it has looked up for as long as they are the right ones.
#pragma once

#include <cstdint>

namespace pluck::accel {

/// How often `use_isa` has been called. No query runs meanwhile, so it needs no lock.
inline std::uint64_t isa_changes = 0;

}  // namespace pluck::accel
