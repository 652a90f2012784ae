#include <doctest/doctest.h>

#include "support/program.hpp"

namespace pluck::test {

TEST_CASE("version and help go to standard output") {
    const Outcome version = run_pluck({"--version"});
    CHECK(version.status == 0);
    CHECK(version.out.starts_with("pluck 1."));

    const Outcome help = run_pluck({"diff", "--help"});
    CHECK(help.status == 0);
    CHECK(help.err.empty());
    CHECK(contains(help.out, "Usage: pluck diff A B [options]"));
    CHECK(contains(help.out, "Examples:"));
    CHECK(run_pluck({"help", "diff"}).out == help.out);
}

TEST_CASE("bad usage gets one line and status 2") {
    CHECK(run_pluck({}).refused("expected a command"));
    CHECK(run_pluck({"dif"}).refused("'dif' is not a command"));
    CHECK(run_pluck({"diff", "a.png"}).refused("B is required"));
    CHECK(run_pluck({"diff", "a", "b", "c"}).refused("unexpected argument 'c'"));
    CHECK(run_pluck({"diff", "a", "b", "--fast"}).refused("unknown option '--fast'"));
    CHECK(run_pluck({"diff", "a", "b", "--tolerance"}).refused("--tolerance needs a value"));
    CHECK(run_pluck({"diff", "a", "b", "-qo"}).refused("--heat-map needs a value"));
    CHECK(run_pluck({"diff", "a", "b", "--json=maybe"}).refused("json"));
    CHECK(run_pluck({"diff", "a", "b", "--tolerance", "nan"}).refused("expected a number"));
    CHECK(run_pluck({"diff", "a", "b", "--max-differing", "-1"}).refused("from 0 to 1, not -1"));
    CHECK(run_pluck({"diff", "", "b"}).refused("file name is empty"));
    CHECK(run_pluck({"diff", "--", "-a.png", "b"}).refused("-a.png: No such file"));
    CHECK(run_pluck({"diff", "[a,b]", "b"}).refused("[a,b]: No such file"));
}

TEST_CASE("names in messages cannot control the terminal") {
    CHECK(run_pluck({"diff", "\x1b[2J\n\xc2\x9b\xff café.png", "b"})
              .refused(R"(\x1b[2J\x0a\xc2\x9b\xff café.png)"));
}

TEST_CASE("a failed write to standard output is a failure") {
    const Outcome outcome = run_in_shell(R"("$0" --version > /dev/full)");
    CHECK(outcome.status == 3);
    CHECK(contains(outcome.err, "standard output: No space left"));
}

}  // namespace pluck::test
