#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <algorithm>
#include <cstdio>
#include <string_view>

#include "support/files.hpp"

int main(int argc, char** argv) {
    constexpr int skipped = 77;
    doctest::Context context(argc, argv);
    if (pluck::test::data_folder().empty()) {
        if (std::count(argv, argv + argc, std::string_view("--test-suite=data")) > 0) {
            std::puts("skipped: PLUCK_TEST_DATA does not name a folder");
            return skipped;
        }
        context.addFilter("test-suite-exclude", "data");
    }
    return context.run();
}
