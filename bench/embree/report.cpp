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
    cli::Json json{{"items", outcome.items},
                   {"embree_call", outcome.embree_call},
                   {"disagreements", outcome.disagreements},
                   {"ties", outcome.ties},
                   {"one_thread", to_json(outcome.one_thread)},
                   {"all_threads", to_json(outcome.all_threads)}};
    for (const Outcome& part : outcome.parts) json["parts"][part.name] = to_json(part);
    return json;
}

void print_row(const std::string& name, const Outcome& outcome, int threads) {
    const Times& times = threads == 1 ? outcome.one_thread : outcome.all_threads;
    const double millions = static_cast<double>(outcome.items) / 1e6;
    cli::print(fmt::format("{:<14}{:>7}{:>9.2f}{:>9.2f}{:>10.2f}{:>8}{:>8} of {:<9}{}\n", name,
                           threads, millions / times.pluck, millions / times.embree,
                           times.speedup(), outcome.ties, outcome.disagreements, outcome.items,
                           outcome.embree_call));
}

}  // namespace

void print_table(const EmbreeReport& report) {
    const auto triangles = static_cast<double>(report.triangles);
    cli::print(fmt::format(
        "{}: {} triangles, {} {}, Embree {}\n{}\nBytes per triangle: Pluck {:.1f}, Embree {:.1f}. "
        "Rates are in millions a second.\n\n{:<14}{:>7}{:>9}{:>9}{:>10}{:>8}{:>11}{:10}{}\n",
        cli::printable(report.mesh), report.triangles, report.builder, report.traversal,
        RTC_VERSION_STRING, report.machine.summary(), report.pluck_bytes / triangles,
        report.embree_bytes / triangles, "workload", "threads", "Pluck", "Embree", "speed-up",
        "ties", "differ", "", "Embree's best"));
    for (const auto& [name, outcome] : report.workloads) {
        print_row(name, outcome, 1);
        for (const Outcome& part : outcome.parts) print_row("  " + part.name, part, 1);
        if (report.machine.threads > 1) print_row(name, outcome, report.machine.threads);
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
