#include "proximity/bodies/pair_scope.hpp"

#include <string>
#include <utility>

#include <pluck/error.hpp>

namespace pluck::accel {
namespace {

std::vector<BodyPair> lower_ids_first(std::vector<BodyPair> pairs) {
    for (BodyPair& pair : pairs) {
        if (pair.a > pair.b) std::swap(pair.a, pair.b);
    }
    return pairs;
}

}  // namespace

IgnoredPairs::IgnoredPairs(std::vector<BodyPair> pairs, const BodySet& set)
    : IgnoredPairs(lower_ids_first(std::move(pairs)), set, set) {}

IgnoredPairs::IgnoredPairs(std::vector<BodyPair> pairs, const BodySet& a, const BodySet& b)
    : sorted_(std::move(pairs)) {
    const std::size_t count_a = a.bodies().size(), count_b = b.bodies().size();
    try {
        for (const BodyPair pair : sorted_) {
            check_body_id(pair.a, count_a);
            check_body_id(pair.b, count_b);
        }
    } catch (const InputError& error) {
        throw InputError(std::string("an ignored pair: ") + error.what());
    }
    if (!std::ranges::is_sorted(sorted_)) std::ranges::sort(sorted_);
}

PairScope::PairScope(const BodySet& a, const BodySet& b, const IgnoredPairs& ignored)
    : a_(PosedBodies::of(a)), b_(&PosedBodies::of(b)), ignored_(ignored) {
    if (a.bodies().empty() || b.bodies().empty()) return;
    const std::string_view first = a.bodies()[0].tree.preset(), other = b.bodies()[0].tree.preset();
    if (first != other) {
        throw InputError("the sets' trees are of different presets, " + std::string(first) +
                         " and " + std::string(other));
    }
}

}  // namespace pluck::accel
