// Gives the same work to Pluck and to a peer, checks that they agree, and times them in turn.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <deque>
#include <functional>
#include <string>
#include <vector>

#include "bench/measure/timing.hpp"

namespace pluck::bench {

/// How fast one of the peer's settings was on the first few items.
struct Trial {
    std::string settings;
    double seconds_each = 0;
};

struct Comparison {
    std::string workload;
    std::size_t items = 0;  ///< Poses, configurations or builds.
    double pluck_seconds = 0, peer_seconds = 0;
    std::size_t disagreements = 0;
    std::string settings;  ///< The peer's fastest.
    std::vector<Trial> trials;

    double speedup() const { return peer_seconds / pluck_seconds; }
};

/// The peer under some settings, such as a volume type, answering an item by its index.
template <class Answer>
struct Contender {
    std::string settings;
    std::function<Answer(std::size_t)> answer;
};

/// `compare` without the types of the answers, which the jobs keep.
struct Contest {
    DividedJob pluck;
    std::vector<std::string> settings;
    std::vector<DividedJob> peers;
    std::function<bool(std::size_t peer, std::size_t item)> agree;

    Comparison run(std::string workload, std::size_t items, double seconds) const;
};

/// Tries every contender on the first items, then checks and times the fastest few on as many as
/// fit into about `seconds`. The likeliest winner should come first, and `items` must not be zero.
///
/// `ours(item)` answers one item, or `ours(begin, end)` gives a vector of answers. They count as
/// the same if `agree(ours, theirs)`.
template <class Answer, class Ours, class Agree = std::equal_to<>>
Comparison compare(std::string workload, std::size_t items, double seconds, const Ours& ours,
                   const std::vector<Contender<Answer>>& theirs, const Agree& agree = {}) {
    const auto one_by_one = [](const auto& answer, auto& answers) -> DividedJob {
        return [&answer, &answers](std::size_t begin, std::size_t end) {
            answers.resize(std::max(answers.size(), end));
            return seconds_of([&] {
                for (std::size_t i = begin; i < end; ++i) answers[i] = answer(i);
            });
        };
    };
    Contest contest;
    std::vector<std::deque<Answer>> their_answers(theirs.size());
    for (std::size_t i = 0; i < theirs.size(); ++i) {
        contest.settings.push_back(theirs[i].settings);
        contest.peers.push_back(one_by_one(theirs[i].answer, their_answers[i]));
    }
    const auto run = [&](const auto& our_answers) {
        contest.agree = [&](std::size_t peer, std::size_t item) {
            return agree(our_answers[item], their_answers[peer][item]);
        };
        return contest.run(std::move(workload), items, seconds);
    };
    if constexpr (std::invocable<Ours, std::size_t>) {
        std::deque<decltype(ours(items))> answers;
        contest.pluck = one_by_one(ours, answers);
        return run(answers);
    } else {
        decltype(ours(items, items)) answers(items);
        contest.pluck = [&](std::size_t begin, std::size_t end) {
            return seconds_of(
                [&] { std::ranges::move(ours(begin, end), answers.begin() + begin); });
        };
        return run(answers);
    }
}

/// How many passes that each take `seconds_each` fit into `seconds`: from one to nine.
int repeats_within(double seconds, double seconds_each);

}  // namespace pluck::bench
