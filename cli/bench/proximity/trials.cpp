#include "bench/proximity/trials.hpp"

#include <algorithm>
#include <optional>

namespace pluck::bench {
namespace {

// For each frame, the seconds that each repeat took.
using FrameSamples = std::vector<std::vector<double>>;

constexpr std::size_t frames_per_turn = 5;

double time_frames(Trial& trial, std::span<const scenes::FramePoses> frames, std::size_t begin,
                   std::size_t end, const FrameQuery& query, FrameSamples& samples) {
    double total = 0;
    for (std::size_t i = begin; i < end; ++i) {
        total += samples[i].emplace_back(
            seconds_of([&] { trial.answers[i] = query(trial.trees, frames[i], trial.test); }));
    }
    return total;
}

}  // namespace

TreePair build_pair(const scenes::Scenario& scenario, std::string_view preset) {
    std::optional<ProximityTree> a, b;
    const double seconds = seconds_of([&] {
        a.emplace(scenario.a, preset);
        b.emplace(scenario.b, preset);
    });
    return {*a, *b, seconds};
}

std::vector<Trial> run_trials(const scenes::Scenario& scenario,
                              std::span<const std::string_view> presets,
                              std::span<const TriangleTest> tests, const FrameQuery& query,
                              int repeats) {
    const std::size_t frames = scenario.frames.size();
    std::vector<Trial> trials;
    for (const std::string_view preset : presets) {
        const TreePair trees = build_pair(scenario, preset);
        for (const TriangleTest test : tests) {
            trials.push_back(
                {.trees = trees, .test = test, .answers = std::vector<FrameAnswer>(frames)});
        }
    }

    std::vector<FrameSamples> samples(trials.size(), FrameSamples(frames));
    std::vector<DividedJob> jobs;
    jobs.reserve(trials.size());
    for (std::size_t i = 0; i < trials.size(); ++i) {
        jobs.emplace_back([&, i](std::size_t begin, std::size_t end) {
            return time_frames(trials[i], scenario.frames, begin, end, query, samples[i]);
        });
    }
    const std::vector<Timing> timings = time_interleaved(jobs, frames, frames_per_turn, repeats);
    for (std::size_t i = 0; i < trials.size(); ++i) {
        trials[i].timing = timings[i];
        for (const auto& frame : samples[i]) {
            trials[i].frame_seconds.push_back(summarize(frame).median);
        }
    }
    return trials;
}

bool same_answers(const Trial& a, const Trial& b, double tolerance) {
    return std::ranges::equal(a.answers, b.answers, [=](const auto& x, const auto& y) {
        return std::abs(x.value - y.value) <= tolerance && x.digest == y.digest;
    });
}

}  // namespace pluck::bench
