// Which instructions and how many threads Pluck uses. Both choices hold for the whole process.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

namespace pluck {

/// An instruction set that the kernels are compiled for. `portable` runs anywhere.
enum class Isa { portable, sse4, avx2, avx512, neon };

/// The enumerator's name, as `--isa` takes it.
std::string_view name(Isa isa);

/// The sets this processor can run, fastest first.
std::vector<Isa> supported_isas();

/// The set in use: the fastest, until `use_isa` says otherwise.
Isa active_isa();

/// Makes later queries use `isa`. No query may be running. Throws InputError if the processor
/// lacks it.
void use_isa(Isa isa);

/// While one exists, builds, renders and lists of queries use at most so many threads.
class ThreadLimit {
public:
    /// Throws InputError unless `threads` is at least 1.
    explicit ThreadLimit(int threads);

private:
    std::shared_ptr<void> control_;
};

/// The number of threads that parallel work would use now.
int thread_count();

}  // namespace pluck
