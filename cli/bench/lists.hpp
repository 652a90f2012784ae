// Options that take a list of words, each of which may stand for several things.
#pragma once

#include <algorithm>
#include <vector>

#include "framework/command.hpp"

namespace pluck::cli {

template <class T>
std::vector<T> meanings(const Choices<T>& choices) {
    std::vector<T> all;
    all.reserve(choices.size());
    for (const auto& [word, meaning] : choices) all.push_back(meaning);
    return all;
}

/// Each word as a list of one, and "all".
template <class T>
Choices<std::vector<T>> singly_or_all(const Choices<T>& choices) {
    Choices<std::vector<T>> lists;
    for (const auto& [word, meaning] : choices) lists.emplace_back(word, std::vector{meaning});
    lists.emplace_back("all", meanings(choices));
    return lists;
}

/// What the words stood for, in order and without repeats, or the fallback if there were none.
template <class T>
std::vector<T> joined_or(const std::vector<std::vector<T>>& lists, const std::vector<T>& fallback) {
    std::vector<T> joined;
    for (const std::vector<T>& list : lists) {
        for (const T& item : list) {
            if (std::ranges::find(joined, item) == joined.end()) joined.push_back(item);
        }
    }
    return joined.empty() ? fallback : joined;
}

}  // namespace pluck::cli
