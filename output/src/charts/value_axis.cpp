#include "charts/value_axis.hpp"

#include <algorithm>
#include <cmath>

namespace pluck::output {
namespace {

// Rounding outwards from these neither overflows nor underflows.
constexpr double least_charted = 1e-150, most_charted = 1e150;

}  // namespace

double round_step(double step) {
    const double decade = std::pow(10, std::floor(std::log10(step)));
    for (const double multiple : {1, 2, 5}) {
        if (multiple * decade >= step) return multiple * decade;
    }
    return 10 * decade;
}

ValueAxis::ValueAxis(const Chart& chart) : logarithmic_(chart.logarithmic) {
    double low = most_charted, high = 0;
    for (const ChartSeries& series : chart.series) {
        for (const double value : series.values) {
            if (!shows(value)) continue;
            low = std::min(low, value);
            high = std::max(high, value);
        }
    }
    if (high < least_charted) low = high = 1;
    if (logarithmic_) {
        // The bottom lies below the least value, so that its bar can be seen.
        const int first = static_cast<int>(std::floor(std::log10(low) - 0.05));
        const int last = static_cast<int>(std::ceil(std::log10(high)));
        const int step = 1 + (last - first) / 10;
        for (int k = first; k < last + step; k += step) ticks_.push_back(std::pow(10, k));
    } else {
        const double step = round_step(high / 7);
        for (int k = 0; (k - 1) * step < high; ++k) ticks_.push_back(k * step);
    }
}

bool ValueAxis::shows(double value) const {
    return value >= (logarithmic_ ? least_charted : 0) && value <= most_charted;
}

double ValueAxis::height(double value) const {
    if (!logarithmic_) return value / ticks_.back();
    const double bottom = std::log(ticks_.front());
    return (std::log(value) - bottom) / (std::log(ticks_.back()) - bottom);
}

}  // namespace pluck::output
