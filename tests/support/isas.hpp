// Runs a check on every instruction set that this processor has.
#pragma once

#include <doctest/doctest.h>

#include <string>

#include <pluck/accel/runtime.hpp>

namespace pluck::test {

template <class Check>
void for_each_isa(const Check& check) {
    struct Restore {
        Isa isa = active_isa();
        ~Restore() { use_isa(isa); }  // NOLINT(bugprone-exception-escape): it was in use before
    } const restore;
    for (const Isa isa : supported_isas()) {
        INFO("instruction set: ", std::string(name(isa)));
        use_isa(isa);
        check();
    }
}

}  // namespace pluck::test
