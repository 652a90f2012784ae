#include <string>

#include <doctest/doctest.h>

#include "support/files.hpp"
#include "support/program.hpp"

namespace pluck::test {

TEST_CASE("a query answers in metres for a file that states its unit, and says so") {
    // Its plates are 0.2 by 0.3 m, at heights of 0 and 0.5 m.
    const std::string plates = source_folder() / "fuzz/cases/models/ascii.fbx";
    const Outcome outcome = run_pluck({"raycast", plates, "--rays", "-"}, "0.1,0.1,8,0,0,-1\n");
    CHECK(contains(outcome.out, "7.5"));
    CHECK(contains(outcome.err, "lengths are given in metres, not in its unit of 0.1 m"));
}

}  // namespace pluck::test
