#include <doctest/doctest.h>

#include <cmath>

#include <pluck/internal/chart.hpp>

#include "charts/svg.hpp"
#include "charts/value_axis.hpp"
#include "support/program.hpp"

namespace pluck::test {
namespace {

std::string svg_of(const Chart& chart) {
    return chart_svg({&chart, 1});
}

// The height of the bar with this tooltip.
double bar_height(const std::string& svg, const std::string& tooltip) {
    const std::size_t title = svg.find("<title>" + tooltip + "<");
    REQUIRE(title != std::string::npos);
    return std::stod(svg.substr(svg.rfind("height='", title) + 8));
}

}  // namespace

TEST_CASE("bars are as high as their values, on either kind of axis") {
    Chart chart{.groups = {"one", "two"}, .series = {{"a", {2, 20}}, {"b", {200}}}};
    const std::string linear = svg_of(chart);
    CHECK(bar_height(linear, "b: 200") == doctest::Approx(10 * bar_height(linear, "a: 20")));
    chart.logarithmic = true;
    const std::string logs = svg_of(chart);
    CHECK(bar_height(logs, "a: 2") > 0);
    CHECK(bar_height(logs, "a: 2") + bar_height(logs, "b: 200") ==
          doctest::Approx(2 * bar_height(logs, "a: 20")).epsilon(0.01));
}

TEST_CASE("many long names slant rather than widen the chart") {
    Chart chart{.groups = {3, "a-rather-long-name"}, .series = {{"s", {1}}}};
    CHECK_FALSE(contains(svg_of(chart), "rotate(-60)"));
    chart.groups.resize(20, chart.groups[0]);
    const std::string svg = svg_of(chart);
    CHECK(contains(svg, "rotate(-60)"));
    CHECK(std::stod(svg.substr(svg.find("width='") + 7)) < 1000);
}

TEST_CASE("an axis has round ticks that enclose the values") {
    CHECK(output::ValueAxis({.series = {{"", {3, 61}}}}).ticks() ==
          std::vector<double>{0, 10, 20, 30, 40, 50, 60, 70});
    CHECK(output::ValueAxis({.series = {{"", {3, 0, 610}}}, .logarithmic = true}).ticks() ==
          std::vector<double>{1, 10, 100, 1000});
}

TEST_CASE("values that cannot be drawn leave gaps") {
    for (const ChartKind kind : {ChartKind::bars, ChartKind::lines}) {
        for (const bool logarithmic : {false, true}) {
            const std::string svg = svg_of({.kind = kind,
                                            .groups = {"a", "b", "c", "d", "e", "f"},
                                            .series = {{"s", {NAN, INFINITY, -1, 0, 1e308}}, {}},
                                            .logarithmic = logarithmic});
            CHECK_FALSE(contains(svg, "nan"));
            CHECK_FALSE(contains(svg, "inf"));
            CHECK(svg_of({.kind = kind, .logarithmic = logarithmic}).ends_with("</svg>\n"));
        }
    }
}

TEST_CASE("no name can break a chart's XML") {
    CHECK(output::xml_escaped("<a href='x'>&\"") == "&#60;a href=&#39;x&#39;&#62;&#38;&#34;");
    CHECK(output::xml_escaped("Plücker 木 🌳") == "Plücker 木 🌳");
    CHECK(output::xml_escaped("\x01|\xFF|\xC3|\xC0\x80|\xEF\xBF\xBF") == "�|�|�|��|���");
    const std::string name = "<script>";
    CHECK_FALSE(
        contains(svg_of({ChartKind::bars, name, name, name, name, {name}, {{name, {1}}}}), name));
}

}  // namespace pluck::test
