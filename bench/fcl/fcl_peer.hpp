// FCL at its best: BVHModel<OBBRSS<double>>, called without its object and broad-phase layers.
#pragma once

#include <memory>
#include <vector>

#include <pluck/accel/proximity.hpp>
#include <pluck/internal/scenarios.hpp>

namespace pluck::bench {

/// Holds the meshes and poses in FCL's own types, so that no conversion is timed.
class FclPeer {
public:
    explicit FclPeer(const scenes::Scenario& scenario);
    ~FclPeer();

    /// Frees the first mesh's BVH, so that `build_first` can be timed alone.
    void clear_first();
    void build_first();
    std::size_t first_bytes() const;

    /// With witness points.
    double distance(std::size_t frame) const;

    /// In no order.
    std::vector<TrianglePair> collide(std::size_t frame, bool all_pairs) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace pluck::bench
