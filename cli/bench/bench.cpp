// pluck bench: the parent of the benchmarks.
#include "bench/bench.hpp"

#include <fmt/format.h>

#include <pluck/error.hpp>
#include <pluck/internal/file.hpp>

#include "framework/console.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {

void add_bench_options(Command& command, BenchArgs& args) {
    command
        .option("--repeats", "N", args.repeats,
                fmt::format("Time each variant N times, in turn with the others (default {})",
                            args.repeats))
        .range(1, 1000);
    add_json_option(command, args.json);
    command.flag("--csv", args.csv, "Print the results as CSV");
    command.option("--chart", "FILE.svg", args.chart, "Also write a chart");
    add_runtime_options(command);
}

void check_bench_args(const BenchArgs& args) {
    if (args.json && args.csv) throw InputError("choose either --json or --csv");
    if (args.chart.empty()) return;
    if (args.chart.extension() != ".svg" && args.chart.extension() != ".SVG") {
        throw InputError(args.chart.string() + ": a chart's name must end in .svg");
    }
    check_writable(args.chart);
}

void publish(const bench::Report& report, std::vector<Chart> charts, const BenchArgs& args) {
    show_status("");
    print(args.json ? as_json(report) : args.csv ? as_csv(report) : as_table(report));
    if (args.chart.empty()) return;
    for (Chart& chart : charts) {
        chart.subtitle += (chart.subtitle.empty() ? "" : "; ") + report.machine.summary();
    }
    write_file(args.chart, chart_svg(charts));
}

Command bench_command() {
    Command command("bench", "Time the variants of the trees against each other");
    command.description =
        "Variants take turns, so that changes in the machine's speed affect all alike. Times are "
        "medians; the spread is the slowest repeat less the fastest, as a share of the median.";
    command.subcommands = {bench_traversal_command(), bench_collision_command(),
                           bench_distance_command(), bench_memory_command()};
    return command;
}

}  // namespace pluck::cli
