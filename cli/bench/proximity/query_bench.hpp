// What `pluck bench collision` and `pluck bench distance` have in common: all but the query.
#pragma once

#include "bench/bench.hpp"
#include "bench/proximity/trials.hpp"
#include "bench/proximity/workload.hpp"

namespace pluck::cli {

struct QueryBenchArgs {
    WorkloadArgs workload;
    std::vector<TriangleTest> tests;
    BenchArgs bench;
};

struct QueryBench {
    std::string name;
    bench::FrameQuery query;
    /// For the mean of the answers' values. JSON lists them under this key after "frame_".
    bench::Column answer;
    /// How far two answers may differ, as a share of the size of the meshes.
    double tolerance = 0;
    bench::Fields settings;
};

void add_query_bench_options(Command& command, QueryBenchArgs& args);

/// Throws Error, after printing the results, if two presets disagree.
ExitStatus run_query_bench(const QueryBench& kind, const QueryBenchArgs& args);

}  // namespace pluck::cli
