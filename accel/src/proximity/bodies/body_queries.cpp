// Each of the four searches in each of its three forms.
#include <pluck/accel/body_set.hpp>

#include "proximity/bodies/body_search.hpp"
#include "proximity/bodies/configurations.hpp"

namespace pluck {
namespace {

using accel::BodySearch;

template <class Result>
struct BodyQuery {
    Result (BodySearch::*find)(const accel::PairScope&) const;
    const BodyOptions& options;
    BodySearch search;

    BodyQuery(Result (BodySearch::*which)(const accel::PairScope&) const, const BodyOptions& given,
              double clearance = 0)
        : find(which), options(given), search(given, clearance) {}

    Result within(const BodySet& set) const {
        return (search.*find)({set, accel::IgnoredPairs(options.ignored, set)});
    }

    Result between(const BodySet& a, const BodySet& b) const {
        return (search.*find)({a, b, accel::IgnoredPairs(options.ignored, a, b)});
    }

    std::vector<Result> each(const BodySet& set, const Configurations& configurations) const {
        std::vector<Result> results(accel::count_of(configurations));
        accel::for_each_configuration(set, configurations,
                                      accel::IgnoredPairs(options.ignored, set),
                                      [&](std::size_t i, const accel::PairScope& scope) {
                                          results[i] = (search.*find)(scope);
                                      });
        return results;
    }
};

}  // namespace

std::optional<BodyPair> any_collision(const BodySet& set, const BodyOptions& options) {
    return BodyQuery(&BodySearch::any_collision, options).within(set);
}

std::optional<BodyPair> any_collision(const BodySet& a, const BodySet& b,
                                      const BodyOptions& options) {
    return BodyQuery(&BodySearch::any_collision, options).between(a, b);
}

std::vector<std::optional<BodyPair>> any_collision_each(const BodySet& set,
                                                        const Configurations& configurations,
                                                        const BodyOptions& options) {
    return BodyQuery(&BodySearch::any_collision, options).each(set, configurations);
}

std::vector<BodyPair> colliding_pairs(const BodySet& set, const BodyOptions& options) {
    return BodyQuery(&BodySearch::colliding_pairs, options).within(set);
}

std::vector<BodyPair> colliding_pairs(const BodySet& a, const BodySet& b,
                                      const BodyOptions& options) {
    return BodyQuery(&BodySearch::colliding_pairs, options).between(a, b);
}

std::vector<std::vector<BodyPair>> colliding_pairs_each(const BodySet& set,
                                                        const Configurations& configurations,
                                                        const BodyOptions& options) {
    return BodyQuery(&BodySearch::colliding_pairs, options).each(set, configurations);
}

std::optional<BodyDistance> nearest_pair(const BodySet& set, const BodyOptions& options) {
    return BodyQuery(&BodySearch::nearest_pair, options).within(set);
}

std::optional<BodyDistance> nearest_pair(const BodySet& a, const BodySet& b,
                                         const BodyOptions& options) {
    return BodyQuery(&BodySearch::nearest_pair, options).between(a, b);
}

std::vector<std::optional<BodyDistance>> nearest_pair_each(const BodySet& set,
                                                           const Configurations& configurations,
                                                           const BodyOptions& options) {
    return BodyQuery(&BodySearch::nearest_pair, options).each(set, configurations);
}

std::vector<BodyDistance> pairs_within(const BodySet& set, double clearance,
                                       const BodyOptions& options) {
    return BodyQuery(&BodySearch::pairs_within, options, clearance).within(set);
}

std::vector<BodyDistance> pairs_within(const BodySet& a, const BodySet& b, double clearance,
                                       const BodyOptions& options) {
    return BodyQuery(&BodySearch::pairs_within, options, clearance).between(a, b);
}

std::vector<std::vector<BodyDistance>> pairs_within_each(const BodySet& set,
                                                         const Configurations& configurations,
                                                         double clearance,
                                                         const BodyOptions& options) {
    return BodyQuery(&BodySearch::pairs_within, options, clearance).each(set, configurations);
}

}  // namespace pluck
