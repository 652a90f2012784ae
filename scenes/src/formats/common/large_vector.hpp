// Memory for the large vectors that a mesh is read into.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <pluck/internal/huge_pages.hpp>

namespace pluck::scenes {

/// Gives back the pages within memory that is about to be freed, which malloc might hold on to.
void discard_pages(void* memory, std::size_t bytes);

template <class T>
void discard(std::vector<T>& list) {
    discard_pages(list.data(), list.capacity() * sizeof(T));
    list = std::vector<T>();
}

/// Reserves capacity for `extra` more items, at least doubling if it has to move those there are.
template <class T>
void reserve_more(std::vector<T>& list, std::size_t extra) {
    if (list.capacity() - list.size() >= extra) return;
    std::vector<T> larger;
    larger.reserve(list.size() + std::max(extra, list.size()));
    // Page faults would take longer than reading a binary file does.
    advise_huge_pages(larger.data(), larger.capacity() * sizeof(T));
    larger.assign(list.begin(), list.end());
    discard(list);
    list = std::move(larger);
}

template <class T>
void append_all(std::vector<T>& list, const std::vector<T>& more) {
    reserve_more(list, more.size());
    list.insert(list.end(), more.begin(), more.end());
}

}  // namespace pluck::scenes
