#include <doctest/doctest.h>

#include <string>

#include "proximity/program.hpp"

namespace pluck::bench {
namespace {

// A job that takes no time, and says that each item took so long.
DividedJob pretending(double seconds_each) {
    return [=](std::size_t begin, std::size_t end) {
        return seconds_each * static_cast<double>(end - begin);
    };
}

int status_with_peer_wrong_at(std::size_t wrong) {
    const auto run = [&](const Inputs&, Report& report) {
        const std::vector<Contender<std::size_t>> theirs{
            {"only", [&](std::size_t item) { return item + (item == wrong); }}};
        report.comparisons.push_back(
            compare("count", 10, 3600, [](std::size_t item) { return item; }, theirs));
    };
    std::string name = "versus-peer";
    char* arguments[] = {name.data(), nullptr};
    return run_versus({"Peer", "peer", "1"}, {{"count", false, run}}, 1, arguments);
}

TEST_CASE("a comparison is with the peer's fastest settings") {
    const Contest contest{pretending(1e-4),
                          {"usual", "hopeless", "best", "close"},
                          {pretending(3e-3), pretending(100), pretending(1e-3), pretending(1.1e-3)},
                          [](std::size_t, std::size_t) { return true; }};
    const Comparison result = contest.run("work", 100, 4);
    CHECK(result.settings == "best");
    CHECK(result.items == 100);
    CHECK(result.speedup() == doctest::Approx(10));
}

TEST_CASE("a benchmark fails if one answer differs") {
    CHECK(status_with_peer_wrong_at(10) == 0);
    CHECK(status_with_peer_wrong_at(9) == 1);
}

}  // namespace
}  // namespace pluck::bench
