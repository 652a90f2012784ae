// Trains the guiding fields of a render, in rounds of pilot paths that double in size.
//
// Which field a sample gets depends on its index and the size of the whole picture, and what a
// field holds depends on the scene and the options. So every process that needs one
// trains the same, and a render pays only for those that its samples reach.
#pragma once

#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <vector>

#include "driver/pilot_round.hpp"

namespace pluck::renderer {

/// The field for a run of samples, or null if they go unguided.
struct GuidedRun {
    const GuidingField* field;
    int end;  ///< The first sample beyond the run.
};

/// Any number of threads may use one at once, always with the same context.
class Training {
public:
    /// The run that holds this sample. Any training that it needs is done first, on all threads,
    /// and asks `stopped` every few milliseconds. If that says so, there is no answer yet.
    std::optional<GuidedRun> run_at(const RenderContext& context, int sample,
                                    const std::function<bool()>& stopped);

private:
    struct Round {
        GuidingField field;
        bool pays;
    };

    /// Does nothing if it is stopped.
    void train_round(const RenderContext& context, const std::function<bool()>& stopped);

    std::timed_mutex mutex_;
    std::deque<Round> rounds_;
    std::vector<PilotVertex> latest_vertices_;
    PilotError unguided_;
    bool given_up_ = false;
};

}  // namespace pluck::renderer
