// A render that is over in a blink, for tests of everything around it.
#pragma once

#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "support/program.hpp"

namespace pluck::test {

using Words = std::vector<std::string>;

inline Words operator+(Words first, const Words& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// Six tiles, four of them partial. Later options override these.
inline Words small_render(const Words& options) {
    return Words{"render", "cornell", "--size", "70x36", "--spp", "3", "--max-bounces", "2"} +
           options;
}

/// The bytes of the PFM that one undisturbed process makes.
inline std::string plain_picture(const Words& options = {}) {
    const ScratchFolder folder;
    REQUIRE(run_pluck(small_render(options + Words{"-o", folder / "plain.pfm"})).status == 0);
    return read_bytes(folder / "plain.pfm");
}

/// A whole number from the JSON that `outcome` printed.
inline int json_integer(const Outcome& outcome, const std::string& key) {
    const std::size_t start = outcome.out.find('"' + key + "\": ");
    REQUIRE(start != std::string::npos);
    return std::stoi(outcome.out.substr(start + key.size() + 4));
}

}  // namespace pluck::test
