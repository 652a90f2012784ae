// The four questions about a set of bodies: a broad phase, and the queries of two meshes on what it
// leaves.
#pragma once

#include <optional>
#include <vector>

#include "proximity/bodies/pair_scope.hpp"

namespace pluck::accel {

/// Holds what the options ask of each pair. Any number of threads may use one.
class BodySearch {
public:
    /// Throws InputError if the tolerance or the clearance is negative or NaN.
    explicit BodySearch(const BodyOptions& options, double clearance = 0);

    std::optional<BodyPair> any_collision(const PairScope& scope) const;
    std::vector<BodyPair> colliding_pairs(const PairScope& scope) const;
    std::optional<BodyDistance> nearest_pair(const PairScope& scope) const;
    std::vector<BodyDistance> pairs_within(const PairScope& scope) const;

private:
    bool collides(const CandidatePair& pair) const;
    std::optional<BodyDistance> distance_below(const CandidatePair& pair, double limit) const;

    CollisionRequest request_;
    double clearance_;
};

}  // namespace pluck::accel
