// Every built-in scene, under every builder and traversal, against a small reference picture.
// docs/contributing.md says how to renew the references.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cstdlib>
#include <string>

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

// On failure the picture and a map of its errors are left under `stem`.
void check_picture(const Image& picture, const Image& reference, const fs::path& stem) {
    const double share = compare_images(picture, reference, pixel_tolerance).differing_share;
    const std::string map_file = stem.string() + "-diff.png";
    if (share > most_differing) {
        create_directories(stem.parent_path());
        write_image(stem.string() + ".png", picture);
        write_image(map_file, difference_map(picture, reference));
    }
    CHECK_MESSAGE(share <= most_differing, "see ", map_file);
}

}  // namespace

TEST_CASE("every instruction set, builder and traversal draws the reference pictures") {
    const fs::path failures = fs::absolute("regression-failures");
    remove_all(failures);
    const bool renew = std::getenv("PLUCK_RENEW_REFERENCES") != nullptr;
    for (const BuiltInScene& about : built_in_scenes()) {
        const Scene scene = small_scene(about);
        if (renew) write_image(reference_file(about), small_picture(scene, {}));
        const Image reference = read_image(reference_file(about));
        for_each_isa([&] {
            check_picture(small_picture(scene, {}), reference,
                          failures / fmt::format("{}-{}", about.name, name(active_isa())));
        });
        for (const auto& [builder_name, builder] : cli::builder_choices()) {
            for (const auto& [traversal_name, traversal] : cli::traversal_choices()) {
                check_picture(
                    small_picture(scene, {builder, traversal}), reference,
                    failures / fmt::format("{}-{}-{}", about.name, builder_name, traversal_name));
            }
        }
    }
}

}  // namespace pluck::test
