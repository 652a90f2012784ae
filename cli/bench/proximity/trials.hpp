// Timing the presets on one scenario.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include <pluck/accel/proximity.hpp>
#include <pluck/internal/scenarios.hpp>

#include "bench/measure/timing.hpp"

namespace pluck::bench {

/// The two BVHs of a scenario.
struct TreePair {
    ProximityTree a, b;
    double build_seconds = 0;

    std::uint64_t triangles() const {
        return a.mesh().triangles().size() + b.mesh().triangles().size();
    }
    std::uint64_t bytes() const { return a.stats().bytes + b.stats().bytes; }
    double bytes_per_triangle() const {
        return static_cast<double>(bytes()) / static_cast<double>(triangles());
    }
};

TreePair build_pair(const scenes::Scenario& scenario, std::string_view preset);

/// What one query found, in a form that is the same for every preset.
struct FrameAnswer {
    /// A distance, or a number of contacts.
    double value = 0;
    /// Of the list of all pairs, where that was asked for.
    std::uint64_t digest = 0;
    ProximityCost cost;
};

using FrameQuery =
    std::function<FrameAnswer(const TreePair&, const scenes::FramePoses&, TriangleTest)>;

/// One preset with one triangle test, over every frame.
struct Trial {
    TreePair trees;
    TriangleTest test;
    Timing timing;  ///< Of the whole motion.
    std::vector<double> frame_seconds;
    std::vector<FrameAnswer> answers;
};

/// A trial for each preset with each test. They take turns on this thread, and times are medians.
std::vector<Trial> run_trials(const scenes::Scenario& scenario,
                              std::span<const std::string_view> presets,
                              std::span<const TriangleTest> tests, const FrameQuery& query,
                              int repeats);

/// Whether every frame has the same answer in both, to within `tolerance`.
bool same_answers(const Trial& a, const Trial& b, double tolerance);

}  // namespace pluck::bench
