// Large vectors that do not fault at every 4 kB.
#pragma once

#include <cstddef>
#include <vector>

namespace pluck::accel {

/// Asks for huge pages wherever one fits in memory that is not yet touched.
void advise_huge_pages(void* memory, std::size_t bytes);

/// `std::vector<T>(count)`, in huge pages if it is large.
template <class T>
std::vector<T> paged_vector(std::size_t count) {
    std::vector<T> values;
    values.reserve(count);
    advise_huge_pages(values.data(), count * sizeof(T));
    values.resize(count);
    return values;
}

}  // namespace pluck::accel
