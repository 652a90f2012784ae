// The y axis of a chart: round numbers that enclose its values.
#pragma once

#include <vector>

#include <pluck/internal/chart.hpp>

namespace pluck::output {

class ValueAxis {
public:
    explicit ValueAxis(const Chart& chart);

    /// False for a value that leaves a gap.
    bool shows(double value) const;

    /// From 0 at the bottom to 1 at the top.
    double height(double value) const;

    /// Two or more, rising from the bottom to the top.
    const std::vector<double>& ticks() const { return ticks_; }

private:
    bool logarithmic_;
    std::vector<double> ticks_;
};

/// The least of 1, 2 and 5 times a power of ten that is at least `step`.
double round_step(double step);

}  // namespace pluck::output
