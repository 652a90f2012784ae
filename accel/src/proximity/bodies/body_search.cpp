#include "proximity/bodies/body_search.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <functional>
#include <limits>

#include <pluck/error.hpp>

#include "proximity/common/pair_query.hpp"

namespace pluck::accel {
namespace {

// No distance but zero is less than this.
constexpr double least_distance = std::numeric_limits<double>::min();

PairQuery placed(const CandidatePair& pair) {
    return {pair.a->tree.mesh(), pair.a->pose, pair.b->tree.mesh(), pair.b->pose};
}

// The results of `test`, on all threads, for the candidates within `reach`. Those are held a batch
// at a time, so that memory grows only with the results.
template <class Result, class Test>
std::vector<Result> test_candidates(const PairScope& scope, double reach, const Test& test) {
    constexpr std::size_t batch_size = 8192;
    std::vector<CandidatePair> batch;
    std::vector<Result> results;
    const auto test_batch = [&] {
        std::vector<std::optional<Result>> found(batch.size());
        tbb::parallel_for(std::size_t{0}, batch.size(),
                          [&](std::size_t i) { found[i] = test(batch[i]); });
        for (const std::optional<Result>& result : found) {
            if (result) results.push_back(*result);
        }
        batch.clear();
    };
    scope.find_within(reach, [&](const CandidatePair& pair) {
        batch.push_back(pair);
        if (batch.size() == batch_size) test_batch();
        return false;
    });
    test_batch();
    return results;
}

}  // namespace

BodySearch::BodySearch(const BodyOptions& options, double clearance)
    : request_{.options = {.solid = options.solid}, .tolerance = options.tolerance},
      clearance_(clearance) {
    if (!(options.tolerance >= 0)) throw InputError("the tolerance is negative or not a number");
    if (!(clearance >= 0)) throw InputError("the clearance is negative or not a number");
}

std::optional<BodyPair> BodySearch::any_collision(const PairScope& scope) const {
    std::optional<BodyPair> found;
    scope.find_within(request_.tolerance, [&](const CandidatePair& pair) {
        if (collides(pair)) found = pair.ids;
        return found.has_value();
    });
    return found;
}

std::vector<BodyPair> BodySearch::colliding_pairs(const PairScope& scope) const {
    auto pairs =
        test_candidates<BodyPair>(scope, request_.tolerance, [&](const CandidatePair& pair) {
            return collides(pair) ? std::optional(pair.ids) : std::nullopt;
        });
    std::ranges::sort(pairs);
    return pairs;
}

std::optional<BodyDistance> BodySearch::nearest_pair(const PairScope& scope) const {
    std::optional<BodyDistance> best;
    double reach = std::numeric_limits<double>::infinity();
    scope.visit_nearest_first(reach, [&](const CandidatePair& pair) {
        if (reach == 0 && best->bodies < pair.ids) return;
        // A little beyond the best, so that a pair which ties with it is measured too.
        const auto found = distance_below(pair, reach + placed(pair).reach() * 0x1p-47);
        if (!found || found->distance > reach) return;
        if (found->distance < reach || found->bodies < best->bodies) best = found;
        reach = best->distance;
    });
    return best;
}

std::vector<BodyDistance> BodySearch::pairs_within(const PairScope& scope) const {
    const double reach = std::max(clearance_, request_.tolerance);
    auto pairs = test_candidates<BodyDistance>(scope, reach, [&](const CandidatePair& pair) {
        const double touching = placed(pair).contact_limit(request_.tolerance);
        return distance_below(pair, std::max({clearance_, touching, least_distance}));
    });
    std::ranges::sort(pairs, std::less{}, &BodyDistance::bodies);
    return pairs;
}

bool BodySearch::collides(const CandidatePair& pair) const {
    return collide(pair.a->tree, pair.a->pose, pair.b->tree, pair.b->pose, request_).collides;
}

std::optional<BodyDistance> BodySearch::distance_below(const CandidatePair& pair,
                                                       double limit) const {
    const DistanceResult result = distance(pair.a->tree, pair.a->pose, pair.b->tree, pair.b->pose,
                                           {.max_distance = limit, .options = request_.options});
    if (!(result.distance < limit)) return std::nullopt;
    return {{pair.ids, result.distance, result.point_a, result.point_b, result.triangles}};
}

}  // namespace pluck::accel
