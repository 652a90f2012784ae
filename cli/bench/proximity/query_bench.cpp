#include "bench/proximity/query_bench.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

#include <pluck/error.hpp>

#include "framework/console.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {
namespace {

using bench::Trial;
using Counter = std::uint64_t ProximityCost::*;

// The default, and each paper's baselines and favourite.
std::vector<std::string_view> representative_presets() {
    return {"wide", "rss-mean", "rss-sa-chain", "sphere",
            "obb",  "scb",      "aabb",         "aabb-quantized-noleaf-lite"};
}

std::vector<double> frame_counts(const Trial& trial, Counter counter) {
    std::vector<double> counts;
    counts.reserve(trial.answers.size());
    for (const auto& answer : trial.answers) counts.push_back(answer.cost.*counter);
    return counts;
}

std::vector<double> frame_values(const Trial& trial) {
    std::vector<double> values;
    values.reserve(trial.answers.size());
    for (const auto& answer : trial.answers) values.push_back(answer.value);
    return values;
}

std::vector<bench::Column> query_columns(const QueryBench& kind, bool show_test) {
    std::vector<bench::Column> columns{{"scenario", "Scenario"},
                                       {"preset", "Preset"},
                                       {"triangle_test", show_test ? "Test" : ""},
                                       {"triangles"},
                                       {"frames"},
                                       {"build_seconds", "Build ms", 1, 1e3},
                                       {"bytes_per_triangle", "Bytes/tri", 1},
                                       {"queries_per_second", "Queries/s", 1},
                                       {"spread", "Spread %", 0, 100},
                                       {"agrees", "Agrees"},
                                       {"frame_seconds"}};
    for (const bench::Column& mean : {{"volume_tests", "Vol-vol"},
                                      {"triangle_tests", "Tri-tri"},
                                      {"triangle_volume_tests", "Tri-vol"},
                                      kind.answer}) {
        columns.insert(columns.end(), {mean, {"frame_" + mean.key}});
    }
    return columns;
}

bench::Row query_row(const std::string& scenario, const Trial& trial, bool agrees) {
    const std::uint64_t frames = trial.answers.size();
    bench::Row row{scenario,
                   std::string(trial.trees.a.preset()),
                   word_for(triangle_test_choices(), trial.test),
                   trial.trees.triangles(),
                   frames,
                   trial.trees.build_seconds,
                   trial.trees.bytes_per_triangle(),
                   frames / trial.timing.median,
                   spread_value(trial.timing),
                   agrees,
                   trial.frame_seconds};
    for (const std::vector<double>& list :
         {frame_counts(trial, &ProximityCost::volume_tests),
          frame_counts(trial, &ProximityCost::triangle_tests),
          frame_counts(trial, &ProximityCost::triangle_volume_tests), frame_values(trial)}) {
        row.emplace_back(std::reduce(list.begin(), list.end()) / frames);
        row.emplace_back(list);
    }
    return row;
}

void add_frame_charts(std::vector<Chart>& charts, const std::string& subject,
                      std::span<const Trial> trials, bool show_test) {
    const auto per_frame = [&](const std::string& what, const std::string& unit) {
        return Chart{.kind = ChartKind::lines,
                     .title = subject + ": " + what,
                     .subtitle = fmt::format("{} triangles", trials[0].trees.triangles()),
                     .x_label = "Frame",
                     .y_label = unit,
                     .logarithmic = true};
    };
    Chart time = per_frame("time", "Milliseconds");
    Chart volumes = per_frame("volume tests", "Tests");
    Chart triangles = per_frame("triangle tests", "Tests");
    for (const Trial& trial : trials) {
        std::string name(trial.trees.a.preset());
        if (show_test) name += ", " + word_for(triangle_test_choices(), trial.test);
        time.series.push_back({name, trial.frame_seconds});
        for (double& value : time.series.back().values) value *= 1e3;
        volumes.series.push_back({name, frame_counts(trial, &ProximityCost::volume_tests)});
        triangles.series.push_back({name, frame_counts(trial, &ProximityCost::triangle_tests)});
    }
    charts.insert(charts.end(), {time, volumes, triangles});
}

}  // namespace

void add_query_bench_options(Command& command, QueryBenchArgs& args) {
    add_workload_options(command, args.workload,
                         fmt::to_string(fmt::join(representative_presets(), ",")));
    command.choice("--triangle-test", args.tests, triangle_test_choices(),
                   "Run each preset with each of these tests (default automatic)");
    add_motion_options(command, args.workload);
    add_bench_options(command, args.bench);
}

ExitStatus run_query_bench(const QueryBench& kind, const QueryBenchArgs& args) {
    check_bench_args(args.bench);
    const auto presets = chosen_presets(args.workload, representative_presets());
    const bool show_test = !args.tests.empty();
    const auto tests = show_test ? args.tests : std::vector{TriangleTest::automatic};

    bench::Report report{kind.name, kind.settings, query_columns(kind, show_test)};
    report.settings.emplace_back("repeats", static_cast<std::uint64_t>(args.bench.repeats));
    std::vector<Chart> charts;
    bool all_agree = true;
    for_each_scenario(
        args.workload, [&](const std::string& name, const scenes::Scenario& scenario) {
            show_status("Timing " + name);
            const auto trials =
                bench::run_trials(scenario, presets, tests, kind.query, args.bench.repeats);
            const double size = length(Vec3d(scenario.a.bounds().size())) +
                                length(Vec3d(scenario.b.bounds().size()));
            for (const Trial& trial : trials) {
                const bool agrees = same_answers(trial, trials.front(), kind.tolerance * size);
                report.rows.push_back(query_row(name, trial, agrees));
                all_agree &= agrees;
            }
            add_frame_charts(charts, fmt::format("{}, {}", name, kind.name), trials, show_test);
        });
    publish(report, std::move(charts), args.bench);
    if (!all_agree) throw Error("the presets gave different answers");
    return ExitStatus::success;
}

}  // namespace pluck::cli
