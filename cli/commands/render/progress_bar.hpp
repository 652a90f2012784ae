// The line that shows how far a render has come.
#pragma once

#include <pluck/internal/stopwatch.hpp>

namespace pluck::cli {

/// Shows only on a terminal, and goes away with this object.
class ProgressBar {
public:
    ProgressBar() = default;
    ~ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    /// `share` runs from 0 to 1. Cheap enough to call at any rate.
    void update(double share, int spp);

private:
    Stopwatch watch_;
    double next_update_ = 0;
};

}  // namespace pluck::cli
