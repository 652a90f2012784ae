// What the commands under `pluck bench` have in common.
#pragma once

#include <filesystem>
#include <vector>

#include <pluck/internal/chart.hpp>

#include "bench/measure/report.hpp"
#include "bench/measure/timing.hpp"
#include "framework/command.hpp"

namespace pluck::cli {

/// `pluck bench`, and the commands under it.
Command bench_command();
Command bench_traversal_command();
Command bench_collision_command();
Command bench_distance_command();
Command bench_memory_command();

struct BenchArgs {
    int repeats = 3;
    bool json = false, csv = false;
    std::filesystem::path chart;
};

/// --repeats, --json, --csv, --chart and the runtime options.
void add_bench_options(Command& command, BenchArgs& args);

/// Throws InputError for options that would fail only after the long work. Call it first.
void check_bench_args(const BenchArgs& args);

/// For a report. One repeat has no spread.
inline bench::Value spread_value(const bench::Timing& timing) {
    return timing.repeats > 1 ? bench::Value(timing.spread) : bench::Value();
}

/// Prints the report, and writes the charts if asked to, with the machine in their subtitles.
void publish(const bench::Report& report, std::vector<Chart> charts, const BenchArgs& args);

}  // namespace pluck::cli
