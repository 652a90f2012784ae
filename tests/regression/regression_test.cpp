// Every built-in scene, under every builder and traversal, against a small reference picture.
// docs/contributing.md says how to renew the references.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cstdio>
#include <cstdlib>
#include <exception>
#include <string>
#include <string_view>

#include <pluck/internal/regression_report.hpp>
#include <pluck/output/compare.hpp>
#include <pluck/output/image_file.hpp>
#include <pluck/output/tone_map.hpp>
#include <pluck/renderer/renderer.hpp>
#include <pluck/scenes/built_in.hpp>

#include "framework/shared_options.hpp"
#include "support/files.hpp"
#include "support/isas.hpp"

namespace pluck::test {
namespace {

namespace fs = std::filesystem;

// More than the rounding to eight bits, which is up to 0.0045 in linear light.
constexpr double pixel_tolerance = 0.01;
// Instruction sets and maths libraries round differently, so a ray may pass an edge on either side.
constexpr double most_differing = 0.002;

Scene small_scene(const BuiltInScene& about) {
    constexpr std::size_t triangles = 5000;
    return make_built_in_scene(about.name,
                               about.triangles ? BuiltInOptions{triangles} : BuiltInOptions{});
}

// Two bounces send rays every way, and are too few for rounding to grow into another path.
Image small_picture(const Scene& scene, const RayTreeOptions& tree) {
    return tone_map(render(scene, {.height = 48, .spp = 2, .max_bounces = 2, .tree = tree}));
}

fs::path reference_file(const BuiltInScene& about) {
    return source_folder() / "tests/regression/references" / (std::string(about.name) + ".png");
}

// Keeps each picture that differs beside its reference, and a report on all of them.
class Failures {
public:
    Failures() { remove_all(folder_); }
    Failures(const Failures&) = delete;
    Failures& operator=(const Failures&) = delete;

    // Here, so that the report is written once, and also when the run is cut short.
    ~Failures() {
        try {
            if (exists(images_)) report();
        } catch (const std::exception& error) {
            std::puts(error.what());
        }
    }

    void check(const Image& picture, const BuiltInScene& about, std::string_view variant) const {
        const Image reference = read_image(reference_file(about));
        const bool matches =
            compare_images(picture, reference, pixel_tolerance).differing_share <= most_differing;
        const std::string name = fmt::format("{}-{}.png", about.name, variant);
        if (!matches) keep(picture, about, name);
        CHECK_MESSAGE(matches, name, " differs");
    }

private:
    void keep(const Image& picture, const BuiltInScene& about, const std::string& name) const {
        create_directories(images_);
        write_image(images_ / name, picture);
        accept_image(reference_file(about), references_ / name);
    }

    void report() const {
        const fs::path file = folder_ / "report.html";
        const Suite suite(images_, references_);
        write_report(file, suite.compare({pixel_tolerance, most_differing}),
                     [&](const Comparison& each) { return suite.read(each.name); },
                     {images_, references_});
        fmt::print("The pictures that differ are in {}\n", file.string());
    }

    fs::path folder_ = fs::absolute("regression-failures");
    fs::path images_ = folder_ / "new", references_ = folder_ / "references";
};

}  // namespace

TEST_CASE("every instruction set, builder and traversal draws the reference pictures") {
    const Failures failures;
    const bool renew = std::getenv("PLUCK_RENEW_REFERENCES") != nullptr;
    for (const BuiltInScene& about : built_in_scenes()) {
        const Scene scene = small_scene(about);
        if (renew) write_image(reference_file(about), small_picture(scene, {}));
        for_each_isa([&] { failures.check(small_picture(scene, {}), about, name(active_isa())); });
        for (const auto& [builder_name, builder] : cli::builder_choices()) {
            for (const auto& [traversal_name, traversal] : cli::traversal_choices()) {
                failures.check(small_picture(scene, {builder, traversal}), about,
                               fmt::format("{}-{}", builder_name, traversal_name));
            }
        }
    }
}

}  // namespace pluck::test
