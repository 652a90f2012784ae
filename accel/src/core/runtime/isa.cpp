#include <pluck/accel/runtime.hpp>

#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <string>

#include <pluck/error.hpp>

#include "core/runtime/isa_changes.hpp"

namespace pluck {
namespace {

struct IsaEntry {
    Isa isa;
    std::string_view name;
    std::int64_t target;
};

// Fastest first, which in Highway is the lowest bit first.
constexpr std::array<IsaEntry, 5> isa_table{{{Isa::avx512, "avx512", HWY_AVX3},
                                             {Isa::avx2, "avx2", HWY_AVX2},
                                             {Isa::sse4, "sse4", HWY_SSE4},
                                             {Isa::neon, "neon", HWY_NEON},
                                             {Isa::portable, "portable", HWY_EMU128}}};

const IsaEntry& entry_of(Isa isa) {
    return *std::ranges::find(isa_table, isa, &IsaEntry::isa);
}

// Read once, before use_isa hides any.
std::int64_t runnable_targets() {
    static const std::int64_t targets = (hwy::SupportedTargets() | HWY_STATIC_TARGET) & HWY_TARGETS;
    return targets;
}

Isa& chosen_isa() {
    static Isa isa = supported_isas().front();
    return isa;
}

}  // namespace

std::string_view name(Isa isa) {
    return entry_of(isa).name;
}

std::vector<Isa> supported_isas() {
    std::vector<Isa> isas;
    for (const IsaEntry& entry : isa_table) {
        if (runnable_targets() & entry.target) isas.push_back(entry.isa);
    }
    return isas;
}

Isa active_isa() {
    return chosen_isa();
}

void use_isa(Isa isa) {
    const std::int64_t target = entry_of(isa).target;
    if (!(runnable_targets() & target)) {
        std::string message = "this processor cannot run " + std::string(name(isa)) + "; it has";
        for (const Isa supported : supported_isas()) (message += ' ') += name(supported);
        throw InputError(message);
    }
    chosen_isa() = isa;
    ++accel::isa_changes;
    hwy::DisableTargets(target - 1);
    hwy::GetChosenTarget().Update(target);
}

}  // namespace pluck
