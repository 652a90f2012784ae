#include "driver/pilot_round.hpp"

#include <doctest/doctest.h>

#include <cstdint>
#include <memory>

#include "auto_setup/setup.hpp"
#include "driver/resolve_options.hpp"
#include "renderer/support/test_scenes.hpp"

namespace pluck::test {
namespace {

using namespace renderer;

TEST_CASE("all seeds get the same pilot, but for the one that is the pilot's own") {
    Scene room{.camera = Camera{.eye = {0, -0.9, 0}, .look_at = {0, 1, -0.5}, .up = {0, 0, 1}}};
    add_shape(room, cube(true), matte(0.7f));
    add_shape(room, square(), emissive(10), placed({0, 0, 0.99}, 0.25) * upside_down);
    RenderOptions options = resolve_options(room, {.width = 64, .height = 64, .max_bounces = 2});
    const World world(std::make_shared<const Scene>(room), options.tree);
    const Setup setup = choose_setup(world, options);
    const GuidingField blank = fit_field({}, setup.lighting.pooled());

    const auto variance_found = [&](std::uint32_t seed) {
        options.seed = seed;
        const RenderContext context{world, setup.lighting, setup.projection, options};
        return trace_pilot_round(context, blank, 0, true, [] { return false; }).unguided.variance;
    };
    const double usual = variance_found(0);
    CHECK(variance_found(12345) == usual);
    CHECK(variance_found(~0u) != usual);
}

}  // namespace
}  // namespace pluck::test
