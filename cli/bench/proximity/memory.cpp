// pluck bench memory
#include "bench/bench.hpp"
#include "bench/proximity/trials.hpp"
#include "bench/proximity/workload.hpp"
#include "framework/console.hpp"

namespace pluck::cli {
namespace {

struct MemoryBenchArgs {
    WorkloadArgs workload;
    BenchArgs bench{.repeats = 1};
};

struct Footprint {
    std::uint64_t triangles = 0, nodes = 0, depth = 0, bytes = 0;
    double bytes_per_triangle = 0;
    bench::Timing build;
};

// Holds one pair of BVHs at a time.
std::vector<Footprint> measure_footprints(const scenes::Scenario& scenario,
                                          std::span<const std::string_view> presets, int repeats) {
    std::vector<Footprint> footprints(presets.size());
    std::vector<bench::TimedJob> jobs;
    jobs.reserve(presets.size());
    for (std::size_t i = 0; i < presets.size(); ++i) {
        jobs.emplace_back([&, i] {
            const bench::TreePair trees = bench::build_pair(scenario, presets[i]);
            const ProximityTreeStats a = trees.a.stats(), b = trees.b.stats();
            footprints[i] = {trees.triangles(), a.nodes + b.nodes,
                             static_cast<std::uint64_t>(std::max(a.depth, b.depth)), trees.bytes(),
                             trees.bytes_per_triangle()};
            return trees.build_seconds;
        });
    }
    const std::vector<bench::Timing> timings = bench::time_interleaved(jobs, repeats);
    for (std::size_t i = 0; i < presets.size(); ++i) footprints[i].build = timings[i];
    return footprints;
}

ExitStatus bench_memory(const MemoryBenchArgs& args) {
    check_bench_args(args.bench);
    const auto presets = chosen_presets(args.workload, all_presets());
    bench::Report report{"memory",
                         {{"repeats", static_cast<std::uint64_t>(args.bench.repeats)}},
                         {{"scenario", "Scenario"},
                          {"preset", "Preset"},
                          {"triangles", "Triangles"},
                          {"nodes", "Nodes"},
                          {"depth", "Depth"},
                          {"bytes", "Bytes"},
                          {"bytes_per_triangle", "Bytes/tri", 1},
                          {"build_seconds", "Build ms", 1, 1e3},
                          {"spread", "Spread %", 0, 100}}};
    Chart size{.title = "Size of the trees",
               .y_label = "Bytes per triangle",
               .groups = {presets.begin(), presets.end()}};
    Chart time{
        .title = "Time to build", .y_label = "Microseconds per triangle", .groups = size.groups};

    for_each_scenario(
        args.workload, [&](const std::string& name, const scenes::Scenario& scenario) {
            show_status("Building " + name);
            const auto footprints = measure_footprints(scenario, presets, args.bench.repeats);
            size.series.push_back({name});
            time.series.push_back({name});
            for (std::size_t i = 0; i < presets.size(); ++i) {
                const auto& [triangles, nodes, depth, bytes, per_triangle, build] = footprints[i];
                report.rows.push_back({name, std::string(presets[i]), triangles, nodes, depth,
                                       bytes, per_triangle, build.median, spread_value(build)});
                size.series.back().values.push_back(per_triangle);
                time.series.back().values.push_back(1e6 * build.median / triangles);
            }
        });
    publish(report, {size, time}, args.bench);
    return ExitStatus::success;
}

}  // namespace

Command bench_memory_command() {
    Command command("memory", "Measure the proximity trees' size and time to build");
    command.description =
        "Figures are for the trees of both meshes together, without the meshes themselves.";
    auto& args = command.state<MemoryBenchArgs>();
    add_workload_options(command, args.workload, "all");
    add_bench_options(command, args.bench);
    command.example("pluck bench memory part.stl --preset terdiman",
                    "Compare the four layouts of boxes");
    command.run = [&args] { return bench_memory(args); };
    return command;
}

}  // namespace pluck::cli
