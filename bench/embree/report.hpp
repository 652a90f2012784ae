// What versus-embree prints.
#pragma once

#include <string>
#include <vector>

#include "bench/measure/machine.hpp"
#include "embree/workloads.hpp"

namespace pluck::bench {

struct WorkloadResult {
    std::string name;
    Outcome outcome;
};

struct EmbreeReport {
    std::string mesh, builder, traversal;
    std::size_t triangles = 0, pluck_bytes = 0, embree_bytes = 0;
    Machine machine;
    std::vector<WorkloadResult> workloads;
};

void print_table(const EmbreeReport& report);
void print_as_json(const EmbreeReport& report);

}  // namespace pluck::bench
