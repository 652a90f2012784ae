#include <doctest/doctest.h>

#include <array>

#include <pluck/output/image_file.hpp>

#include "support/program.hpp"

namespace pluck::test {

TEST_CASE("diff") {
    const ScratchFolder folder;
    const std::string a = folder / "a.pfm", b = folder / "b.exr", heat = folder / "heat.png";
    Image image(5, 2);
    write_image(b, image);
    image.set_rgb(4, 1, {0.5f, 0.5f, 0.5f});
    write_image(a, image);
    const auto status_with = [&](const char* option, const char* value) {
        return run_pluck({"diff", a, b, option, value}).status;
    };

    SUBCASE("says where images differ") {
        CHECK(run_pluck({"diff", a, a}).status == 0);
        const Outcome outcome = run_pluck({"diff", a, b, "-o", heat});
        CHECK(outcome.status == 1);
        CHECK(contains(outcome.out, "0.5 at 4,1"));
        CHECK(contains(outcome.out, "1 of 10 (10%)"));
        CHECK(read_image(heat).rgb(0, 0) == Rgb{});
        CHECK(luminance(read_image(heat).rgb(4, 1)) > 0.9f);
        CHECK(contains(run_pluck({"diff", a, b, "--json"}).out, R"("differing_share": 0.1)"));
    }
    SUBCASE("has a threshold for each measure") {
        for (const auto& [option, loose, tight] :
             {std::array{"--tolerance", "0.5", "0.49"},
              std::array{"--max-differing", "0.1", "0.09"},
              std::array{"--max-rmse", "0.159", "0.158"}, std::array{"--min-psnr", "16", "16.1"},
              std::array{"--max-relative-mse", "2.51", "2.49"}}) {
            CHECK(status_with(option, loose) == 0);
            CHECK(status_with(option, tight) == 1);
        }
    }
    SUBCASE("measures the FLIP that suits the formats") {
        const Outcome outcome = run_pluck({"diff", a, b, "--json"});
        CHECK(contains(outcome.out, R"("flip_range": "hdr")"));
        const double flip = std::stod(outcome.out.substr(outcome.out.find(R"("flip": )") + 8));
        CHECK(status_with("--max-flip", std::to_string(flip + 0.001).c_str()) == 0);
        CHECK(status_with("--max-flip", std::to_string(flip - 0.001).c_str()) == 1);
        CHECK(contains(run_pluck({"diff", a, b, "--flip", "ldr"}).out, "(ldr)"));
        write_image(heat, image);
        CHECK(contains(run_pluck({"diff", heat, b}).out, "(ldr)"));
    }
    SUBCASE("refuses unequal sizes, and to replace an input") {
        CHECK(run_pluck({"diff", a, b, "-o", b}).refused("is an input"));
        write_image(b, Image(2, 5));
        CHECK(run_pluck({"diff", a, b}).refused("differ in size: 5x2 and 2x5"));
    }
}

}  // namespace pluck::test
