#include <pluck/internal/chart.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "charts/svg.hpp"
#include "charts/value_axis.hpp"

namespace pluck::output {
namespace {

constexpr double left_margin = 72, heading_height = 64, least_plot_height = 240, foot_height = 52;
constexpr double legend_line = 18, letter_width = 7;
constexpr std::string_view centered = "text-anchor='middle'";

// Paul Tol's "muted" scheme, which suits the colour-blind, and then his "light" one.
constexpr std::array<std::string_view, 18> series_colors{
    "#332288", "#88CCEE", "#117733", "#44AA99", "#DDCC77", "#CC6677",
    "#882255", "#999933", "#AA4499", "#77AADD", "#EE8866", "#EEDD88",
    "#FFAABB", "#99DDFF", "#44BB99", "#BBCC33", "#AAAA00", "#777777"};

// Gives each name a colour, in the order they are first asked about.
class SeriesColors {
public:
    std::string_view operator()(std::string_view name) {
        auto found = std::ranges::find(names_, name);
        if (found == names_.end()) found = names_.insert(found, name);
        return series_colors[(found - names_.begin()) % series_colors.size()];
    }

private:
    std::vector<std::string_view> names_;
};

// Three digits, as in 0.0123, 12.3 and 1.23M.
std::string short_number(double value) {
    if (value >= 999.5e6 && value < 1e12) return fmt::format("{:.3g}G", value / 1e9);
    if (value >= 999.5e3 && value < 1e12) return fmt::format("{:.3g}M", value / 1e6);
    if (value >= 999.5 && value < 1e12) return fmt::format("{:.3g}k", value / 1e3);
    return fmt::format("{:.3g}", value);
}

// The width of a plot, and how much deeper its foot is if the groups' names must slant.
struct PlotSize {
    double width = 640, slant_depth = 0;

    explicit PlotSize(const Chart& chart) {
        constexpr double least_bar = 12, widest_for_names = 1200, sine = 0.87;
        if (chart.kind == ChartKind::lines) return;
        double name = 0;
        for (const auto& group : chart.groups)
            name = std::max(name, letter_width * (group.size() + 1));
        const auto groups = static_cast<double>(chart.groups.size());
        width = std::max(width, least_bar * (chart.series.size() + 1.5) * groups);
        if (name * groups > std::max(width, widest_for_names)) {
            slant_depth = sine * name;
        } else {
            width = std::max(width, name * groups);
        }
    }
};

// One chart, drawn with its heading at `top`.
class Panel {
public:
    Panel(Svg& svg, SeriesColors& colors, const Chart& chart, double top)
        : svg_(svg),
          colors_(colors),
          chart_(chart),
          axis_(chart),
          top_(top + heading_height),
          width_(PlotSize(chart).width),
          slant_depth_(PlotSize(chart).slant_depth),
          height_(std::max(least_plot_height, legend_line * chart.series.size())) {}

    void draw() {
        draw_labels();
        draw_value_axis();
        chart_.kind == ChartKind::bars ? draw_bars() : draw_lines();
        draw_legend();
    }

    double right_edge() const {
        std::size_t longest = 0;
        for (const auto& series : chart_.series) longest = std::max(longest, series.name.size());
        const double heading = std::max(1.4 * chart_.title.size(), 1.0 * chart_.subtitle.size());
        return left_margin + std::max(width_ + 48 + letter_width * longest, letter_width * heading);
    }

    double bottom_edge() const { return floor() + slant_depth_ + foot_height; }

private:
    double floor() const { return top_ + height_; }
    double y_of(double value) const { return floor() - height_ * axis_.height(value); }

    void draw_labels() {
        svg_.text(left_margin, top_ - 40, chart_.title, "font-size='15' font-weight='bold'");
        svg_.text(left_margin, top_ - 23, chart_.subtitle, "fill='#666'");
        svg_.text(left_margin + width_ / 2, floor() + slant_depth_ + 38, chart_.x_label, centered);
        svg_.text(-top_ - height_ / 2, 20, chart_.y_label,
                  "text-anchor='middle' transform='rotate(-90)'");
    }

    void draw_value_axis() {
        for (const double tick : axis_.ticks()) {
            svg_.path(fmt::format("M{} {:.1f}h{:.1f}", left_margin, y_of(tick), width_),
                      tick == axis_.ticks().front() ? "#222" : "#ddd");
            svg_.text(left_margin - 6, y_of(tick) + 4, short_number(tick), "text-anchor='end'");
        }
    }

    void draw_bar(const ChartSeries& series, std::size_t group, double x, double width) {
        if (group >= series.values.size() || !axis_.shows(series.values[group])) return;
        const double y = y_of(series.values[group]);
        const std::string label = short_number(series.values[group]);
        svg_.rectangle(x, y, width - 1, floor() - y, colors_(series.name),
                       series.name + ": " + label);
        if (width >= 28) {
            svg_.text(x + width / 2, y - 4, label, "font-size='10' text-anchor='middle'");
        } else {
            svg_.text(3 - y, x + width / 2 + 3, label, "font-size='9' transform='rotate(-90)'");
        }
    }

    void draw_group_name(std::string_view name, double x) {
        if (slant_depth_ == 0) return svg_.text(x, floor() + 18, name, centered);
        svg_.text(0, 0, name,
                  fmt::format("text-anchor='end' transform='translate({:.1f} {:.1f}) rotate(-60)'",
                              x + 4, floor() + 10));
    }

    void draw_bars() {
        constexpr double widest_bar = 56;
        const std::size_t bars = chart_.series.size();
        for (std::size_t group = 0; group < chart_.groups.size(); ++group) {
            const double room = width_ / chart_.groups.size();
            const double middle = left_margin + room * (group + 0.5);
            const double width = std::min(widest_bar, room / (bars + 1.5));
            draw_group_name(chart_.groups[group], middle);
            for (std::size_t i = 0; i < bars; ++i) {
                draw_bar(chart_.series[i], group, middle + width * (i - 0.5 * bars), width);
            }
        }
    }

    void draw_line(const ChartSeries& series, double step_width) {
        std::string steps;
        bool pen_down = false;
        for (std::size_t i = 0; i < series.values.size(); ++i) {
            const bool continues = std::exchange(pen_down, axis_.shows(series.values[i]));
            if (!pen_down) continue;
            // "h0" makes a dot of a value with gaps on both sides.
            steps += fmt::format("{}{:.1f} {:.1f}{}", continues ? "L" : "M",
                                 left_margin + step_width * i, y_of(series.values[i]),
                                 continues ? "" : "h0");
        }
        svg_.path(steps, colors_(series.name),
                  "stroke-width='1.8' stroke-linejoin='round' stroke-linecap='round'");
    }

    void draw_lines() {
        std::size_t count = 2;
        for (const auto& series : chart_.series) count = std::max(count, series.values.size());
        const double step_width = width_ / (count - 1);
        const auto stride = static_cast<std::size_t>(round_step(std::max(1.0, count / 10.0)));
        for (std::size_t i = 0; i < count; i += stride) {
            svg_.text(left_margin + step_width * i, floor() + 18, std::to_string(i), centered);
        }
        for (const ChartSeries& series : chart_.series) draw_line(series, step_width);
    }

    void draw_legend() {
        const double x = left_margin + width_ + 16;
        double y = top_;
        for (const ChartSeries& series : chart_.series) {
            svg_.rectangle(x, y, 12, 12, colors_(series.name), series.name);
            svg_.text(x + 18, y + 10, series.name);
            y += legend_line;
        }
    }

    Svg& svg_;
    SeriesColors& colors_;
    const Chart& chart_;
    ValueAxis axis_;
    double top_, width_, slant_depth_, height_;
};

}  // namespace
}  // namespace pluck::output

std::string pluck::chart_svg(std::span<const Chart> charts) {
    output::Svg svg;
    output::SeriesColors colors;
    double width = 1, height = 1;
    for (const Chart& chart : charts) {
        output::Panel panel(svg, colors, chart, height);
        panel.draw();
        width = std::max(width, panel.right_edge());
        height = panel.bottom_edge();
    }
    return svg.document(width, height);
}
