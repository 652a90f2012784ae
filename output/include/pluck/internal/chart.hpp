// Charts of measurements, as SVG.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace pluck {

struct ChartSeries {
    std::string name;
    /// One for each group of bars, or for each step of a line. One that is missing, not finite or
    /// negative, or zero on a logarithmic axis, leaves a gap.
    std::vector<double> values;
};

enum class ChartKind {
    bars,   ///< In each group, a bar for each series.
    lines,  ///< A line for each series, over steps numbered from 0.
};

/// Any bytes will do as text: markup is escaped, and what is not printable UTF-8 becomes U+FFFD.
struct Chart {
    ChartKind kind = ChartKind::bars;
    std::string title, subtitle, x_label, y_label;
    /// The names of the groups of bars. Lines do not use them.
    std::vector<std::string> groups;
    std::vector<ChartSeries> series;
    /// Whether the y axis is logarithmic. Otherwise it starts at zero.
    bool logarithmic = false;
};

/// An SVG document with the charts one above another. Series of one name have one colour in all.
std::string chart_svg(std::span<const Chart> charts);

}  // namespace pluck
