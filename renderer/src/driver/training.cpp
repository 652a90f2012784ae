#include "driver/training.hpp"

#include <tbb/task_arena.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

#include "integrators/pilot.hpp"

namespace pluck::renderer {
namespace {

/// The round that also measures the unguided path tracer: the first whose field knows how bright
/// the pixels are.
constexpr int baseline_round = 1;

/// The first round whose field is good enough to use.
constexpr int first_useful_round = 2;

/// Runs start at 0, 1, 4, 16 and so on, which leaves their samples stratified.
constexpr int run_growth = 4;

/// What noise such a scene has is mostly of a kind that stratification removes.
bool is_easy(const PilotError& unguided) {
    return unguided.variance < 0.05;
}

bool is_mostly_fireflies(const PilotError& unguided) {
    return unguided.variance > 4 * unguided.bulk_variance;
}

/// The more of the noise is fireflies, the more light the pilot is likely to have missed.
float unseen_light(const PilotError& unguided) {
    if (!(unguided.bulk_variance > 0)) return 1;
    const double tail = unguided.variance / unguided.bulk_variance;
    return static_cast<float>(std::clamp((tail - 2) / 3, 0.25, 1.0));
}

/// The rounds that the picture's samples before this one have earned. The first useful field brings
/// most of the gain, so it may take as many paths as they did. Better ones may take an eighth, or a
/// quarter where there is rare light to find.
std::size_t rounds_earned(int sample, const RenderOptions& options, bool fireflies) {
    const double samples = static_cast<double>(sample) * *options.width * *options.height;
    const auto paths_in = [](int rounds) {
        return static_cast<double>(pilot_paths(rounds) - pilot_paths(0));
    };
    int rounds = first_useful_round + 1;
    if (paths_in(rounds) > samples) return 0;
    while (rounds < most_pilot_rounds && paths_in(rounds + 1) <= samples / (fireflies ? 4 : 8))
        ++rounds;
    return rounds;
}

/// A lookup in the field takes the same time in any scene. It makes a small scene's cheap rays 1.6
/// times as dear, and so long a wait for each sample is only worth a clear gain. Rays grow dear as
/// the triangles outgrow the cache.
double least_gain(const Scene& scene) {
    constexpr double few = 10'000, many = 50'000, with_few = 2.5, with_many = 1.15;
    const double triangles = std::clamp(static_cast<double>(triangle_count(scene)), few, many);
    return with_few + (with_many - with_few) * (triangles - few) / (many - few);
}

/// How much sooner guided paths reach the same error. Guiding pays above 1.
double guiding_gain(const Scene& scene, const PilotError& guided, const PilotError& unguided) {
    if (is_easy(unguided)) return 0;
    // The pilot sees too few to compare, and only guiding helps.
    if (is_mostly_fireflies(unguided)) return std::numeric_limits<double>::infinity();
    return unguided.bulk_variance * unguided.rays /
           (guided.bulk_variance * guided.rays * least_gain(scene));
}

/// The most by which the gain seen in a round grows with further training, in the rooms of the
/// benchmark. Training stops as soon as even that would not do.
double room_to_improve(int round) {
    constexpr std::array factors{1.7, 1.3, 1.15};
    const int after_baseline = round - baseline_round;
    return after_baseline < std::ssize(factors) ? factors[after_baseline] : 1;
}

GuidingField blank_field(const RenderContext& context) {
    GuidingField field = fit_field({}, context.lighting.pooled());
    field.noise = 0.4f;  // typical of a room
    float typical = typical_brightness(context);
    // Where light is that hard to find, look as hard as the first rounds will.
    if (!std::isnormal(typical)) {
        typical = typical_brightness(context, static_cast<int>(pilot_paths(2) / wave_size),
                                     caustic_spread(0));
    }
    if (std::isnormal(typical)) field.dark_level = typical;
    return field;
}

}  // namespace

void Training::train_round(const RenderContext& context, const std::function<bool()>& stopped) {
    const auto round = static_cast<int>(rounds_.size());
    const GuidingField guide = round == 0 ? blank_field(context) : rounds_.back().field;
    PilotRound pilot = trace_pilot_round(context, guide, round, round == baseline_round, stopped);
    if (stopped()) return;
    if (round == baseline_round) unguided_ = pilot.unguided;
    bool pays = false;
    if (round >= baseline_round) {
        const double best_gain =
            guiding_gain(context.world.scene(), pilot.guided, unguided_) * room_to_improve(round);
        given_up_ = !(best_gain > 1);
        // The field that is about to be fitted is a round better than the one that was measured.
        pays = best_gain > room_to_improve(round + 1);
    }
    if (given_up_) {
        latest_vertices_ = std::vector<PilotVertex>();
        return;
    }

    const std::size_t fresh = pilot.vertices.size();
    pilot.vertices.reserve(fresh + latest_vertices_.size());
    pilot.vertices.insert(pilot.vertices.end(), latest_vertices_.begin(), latest_vertices_.end());
    GuidingField field = fit_field(pilot.vertices, context.lighting.pooled(), stopped);
    if (stopped()) return;
    field.dark_level = guide.dark_level;
    // Roulette that is any bolder multiplies the fireflies that the pilot did not see.
    field.noise = std::min(static_cast<float>(std::sqrt(pilot.guided.bulk_variance)), 0.8f);
    field.unseen_light = unseen_light(unguided_);
    rounds_.push_back({std::move(field), pays});

    // The next round fits these too, unless they knew nothing of their pixels' brightness.
    const bool reused = round > 0 && round + 1 < most_pilot_rounds;
    const auto kept = std::span(pilot.vertices).first(reused ? fresh : 0);
    latest_vertices_ = std::vector(kept.begin(), kept.end());
}

std::optional<GuidedRun> Training::run_at(const RenderContext& context, int sample,
                                          const std::function<bool()>& stopped) {
    const RenderOptions& options = context.options;
    constexpr GuidedRun never_guided{nullptr, RenderOptions::max_spp};
    if (!options.guiding || options.integrator != Integrator::path) return never_guided;
    int start = 0, end = 1;
    while (end <= sample) start = std::exchange(end, end * run_growth);
    if (rounds_earned(start, options, false) == 0) return GuidedRun{nullptr, end};

    std::unique_lock lock(mutex_, std::defer_lock);
    while (!lock.try_lock_for(std::chrono::milliseconds(5))) {
        if (stopped()) return std::nullopt;
    }
    // A round that has been stopped is incomplete, even if the caller then thinks better of it.
    std::atomic<bool> was_stopped = false;
    const std::function<bool()> ever_stopped = [&] {
        if (stopped()) was_stopped = true;
        return was_stopped.load();
    };
    // Any number that is earned takes in the baseline round, which settles it.
    const auto rounds = [&] {
        return rounds_earned(start, options, is_mostly_fireflies(unguided_));
    };
    while (rounds_.size() < rounds()) {
        if (given_up_) return never_guided;
        if (ever_stopped()) return std::nullopt;
        // While it waits, this thread must not take up a task that needs the lock.
        tbb::this_task_arena::isolate([&] { train_round(context, ever_stopped); });
    }
    const Round& latest = rounds_[rounds() - 1];
    return GuidedRun{latest.pays ? &latest.field : nullptr, end};
}

}  // namespace pluck::renderer
