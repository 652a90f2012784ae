#include "embree/report.hpp"

#include <fmt/format.h>

#include "framework/json.hpp"

namespace pluck::bench {
namespace {

cli::Json to_json(const Times& times) {
    return {{"pluck_seconds", times.pluck},
            {"embree_seconds", times.embree},
            {"speedup", times.speedup()}};
}

cli::Json to_json(const Outcome& outcome) {
    return {{"items", outcome.items},
            {"embree_call", outcome.embree_call},
            {"disagreements", outcome.disagreements},
            {"one_thread", to_json(outcome.one_thread)},
            {"all_threads", to_json(outcome.all_threads)}};
}

void print_row(const WorkloadResult& workload, int threads, const Times& times) {
    const Outcome& outcome = workload.outcome;
    const double millions = static_cast<double>(outcome.items) / 1e6;
    cli::print(fmt::format("{:<14}{:>7}{:>9.2f}{:>9.2f}{:>10.2f}{:>8} of {:<9}{}\n", workload.name,
                           threads, millions / times.pluck, millions / times.embree,
                           times.speedup(), outcome.disagreements, outcome.items,
                           outcome.embree_call));
}

}  // namespace

void print_table(const EmbreeReport& report) {
    const auto triangles = static_cast<double>(report.triangles);
    cli::print(fmt::format(
        "{}: {} triangles, {} {}, Embree {}\n{}\nBytes per triangle: Pluck {:.1f}, Embree {:.1f}. "
        "Rates are in millions a second.\n\n{:<14}{:>7}{:>9}{:>9}{:>10}{:>11}{:10}{}\n",
        cli::printable(report.mesh), report.triangles, report.builder, report.traversal,
        RTC_VERSION_STRING, report.machine.summary(), report.pluck_bytes / triangles,
        report.embree_bytes / triangles, "workload", "threads", "Pluck", "Embree", "speed-up",
        "differ", "", "Embree's best"));
    for (const WorkloadResult& workload : report.workloads) {
        const int threads = report.machine.threads;
        print_row(workload, 1, workload.outcome.one_thread);
        if (threads > 1) print_row(workload, threads, workload.outcome.all_threads);
    }
}

void print_as_json(const EmbreeReport& report) {
    cli::Json json{{"mesh", report.mesh},
                   {"triangles", report.triangles},
                   {"builder", report.builder},
                   {"traversal", report.traversal},
                   {"cpu", report.machine.cpu},
                   {"compiler", report.machine.compiler},
                   {"isa", report.machine.isa},
                   {"threads", report.machine.threads},
                   {"embree_version", RTC_VERSION_STRING},
                   {"pluck_bytes", report.pluck_bytes},
                   {"embree_bytes", report.embree_bytes}};
    for (const WorkloadResult& workload : report.workloads) {
        json["speedup"][workload.name] = workload.outcome.one_thread.speedup();
        json["workloads"][workload.name] = to_json(workload.outcome);
    }
    cli::print_json(json);
}

}  // namespace pluck::bench
