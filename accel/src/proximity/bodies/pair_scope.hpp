// Which pairs of bodies a query is about.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "proximity/bodies/broad_phase.hpp"
#include "proximity/bodies/posed_bodies.hpp"

namespace pluck::accel {

class IgnoredPairs {
public:
    /// Both throw InputError for an id out of range.
    IgnoredPairs(std::vector<BodyPair> pairs, const BodySet& set);
    IgnoredPairs(std::vector<BodyPair> pairs, const BodySet& a, const BodySet& b);

    bool contains(BodyPair pair) const { return std::ranges::binary_search(sorted_, pair); }

private:
    std::vector<BodyPair> sorted_;
};

/// Two bodies that the broad phase could not keep apart.
struct CandidatePair {
    BodyPair ids;
    const Body *a, *b;
};

/// The bodies that configurations move, in a BVH of their own.
struct MovedBodies {
    const PosedBodies& bodies;
    std::span<const std::uint32_t> ids;  ///< In the whole set.
    const std::vector<bool>& moves;      ///< For each body of the whole set.
};

/// Refers to all that it is made from.
class PairScope {
public:
    PairScope(const BodySet& set, const IgnoredPairs& ignored)
        : a_(PosedBodies::of(set)), ignored_(ignored) {}

    /// Throws InputError if the sets' trees are of different presets.
    PairScope(const BodySet& a, const BodySet& b, const IgnoredPairs& ignored);

    PairScope(const MovedBodies& moved, const BodySet& set, const IgnoredPairs& ignored)
        : a_(moved.bodies), b_(&PosedBodies::of(set)), moved_(&moved), ignored_(ignored) {}

    /// As `BroadPhase::find_within`, for a visitor of candidates.
    template <class Visit>
    bool find_within(double reach, const Visit& visit) const {
        return any_broad_phase([&](const BroadPhase& phase, bool among_a) {
            return phase.find_within(reach, [&](std::uint32_t i, std::uint32_t j) {
                const std::optional<CandidatePair> pair = candidate(i, j, among_a);
                return pair && visit(*pair);
            });
        });
    }

    /// As `BroadPhase::visit_nearest_first`.
    template <class Visit>
    void visit_nearest_first(const double& reach, const Visit& visit) const {
        any_broad_phase([&](const BroadPhase& phase, bool among_a) {
            phase.visit_nearest_first(reach, [&](std::uint32_t i, std::uint32_t j) {
                if (const auto pair = candidate(i, j, among_a)) visit(*pair);
            });
            return false;
        });
    }

private:
    bool one_set() const { return !b_ || moved_; }

    template <class Search>
    bool any_broad_phase(const Search& search) const {
        return (b_ && search(BroadPhase(a_.bvh(), b_->bvh()), false)) ||
               (one_set() && search(BroadPhase(a_.bvh()), true));
    }

    std::optional<CandidatePair> candidate(std::uint32_t i, std::uint32_t j, bool among_a) const {
        CandidatePair pair{{i, j}, &a_.bodies()[i], &(among_a ? a_ : *b_).bodies()[j]};
        if (moved_) {
            // The whole set still has the moved bodies where they were.
            if (!among_a && moved_->moves[j]) return std::nullopt;
            pair.ids = {moved_->ids[i], among_a ? moved_->ids[j] : j};
        }
        if (one_set() && pair.ids.a > pair.ids.b) pair = {{pair.ids.b, pair.ids.a}, pair.b, pair.a};
        return ignored_.contains(pair.ids) ? std::nullopt : std::optional(pair);
    }

    const PosedBodies& a_;
    const PosedBodies* b_ = nullptr;
    const MovedBodies* moved_ = nullptr;
    const IgnoredPairs& ignored_;
};

}  // namespace pluck::accel
