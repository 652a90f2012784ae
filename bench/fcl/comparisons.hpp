// Each comparison gives the same work to Pluck and to FCL on one thread, and checks that they
// agree.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <pluck/internal/scenarios.hpp>

namespace pluck::bench {

struct Comparison {
    std::string workload;
    std::size_t items = 0;  ///< Poses, or builds.
    double pluck_seconds = 0, fcl_seconds = 0;
    std::size_t disagreements = 0;

    double speedup() const { return fcl_seconds / pluck_seconds; }
};

struct FclResults {
    std::vector<Comparison> comparisons;
    double colliding_share = 0;
    /// Of the first mesh's BVH, without the mesh.
    std::size_t pluck_bytes = 0, fcl_bytes = 0;
    /// Pluck's time for a list of distance queries on one thread, over that on two.
    std::optional<double> two_thread_speedup;
};

/// The mesh, centred and scaled to a longest side of 2, against itself under seeded poses: any
/// rotation, and an offset of length 0.8 to 2.4.
scenes::Scenario against_itself(const Mesh& mesh, int poses);

/// A comparison that would take FCL longer than about `seconds` runs on fewer poses.
FclResults compare_with_fcl(const scenes::Scenario& scenario, std::string_view preset,
                            double seconds);

}  // namespace pluck::bench
