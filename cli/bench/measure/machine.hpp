// What a measurement was taken on.
#pragma once

#include <cstdint>
#include <string>

namespace pluck::bench {

struct Machine {
    std::string cpu, compiler, isa;
    int threads = 1;

    /// All of it on one line.
    std::string summary() const;
};

/// With the instruction set and the number of threads now in force.
Machine this_machine();

/// The size of the main memory.
std::uint64_t memory_bytes();

}  // namespace pluck::bench
