#include "framework/shared_options.hpp"

#include <fmt/format.h>

#include <pluck/accel/runtime.hpp>
#include <pluck/error.hpp>

#include "framework/console.hpp"

namespace pluck::cli {
namespace {

void add_isa_option(Command& command) {
    Choices<Isa> isas;
    for (const Isa isa : {Isa::avx512, Isa::avx2, Isa::sse4, Isa::neon, Isa::portable}) {
        isas.emplace_back(name(isa), isa);
    }
    auto& isa = command.state<Isa>();
    Option& option =
        command.choice("--isa", isa, std::move(isas),
                       "Instruction set (default: the fastest that the processor has)");
    option.set = [&isa, choose = std::move(option.set)](std::string_view text) {
        choose(text);
        use_isa(isa);
    };
}

}  // namespace

Choices<Builder> builder_choices() {
    return {{"round-robin", Builder::round_robin}, {"sah", Builder::sah}, {"sbvh", Builder::sbvh}};
}

Choices<Traversal> traversal_choices() {
    return {{"wide", Traversal::wide},
            {"compact", Traversal::compact},
            {"smits-mul-cls", Traversal::smits_mul_cls},
            {"smits-dist", Traversal::smits_dist},
            {"smits-dsa", Traversal::smits_dsa},
            {"plu-cls", Traversal::plu_cls},
            {"plu-dsa", Traversal::plu_dsa}};
}

Choices<TriangleTest> triangle_test_choices() {
    return {{"automatic", TriangleTest::automatic},
            {"scalar", TriangleTest::scalar},
            {"simd4", TriangleTest::simd4},
            {"simd8", TriangleTest::simd8},
            {"simd16", TriangleTest::simd16}};
}

Choices<Integrator> integrator_choices() {
    return {{"path", Integrator::path}, {"whitted", Integrator::whitted}, {"ao", Integrator::ao}};
}

void add_tree_options(Command& command, RayTreeOptions& options) {
    command.group("BVH");
    command.choice("--builder", options.builder, builder_choices(),
                   "How the BVH is built (default sah)");
    command.choice("--traversal", options.traversal, traversal_choices(),
                   "How rays traverse it (default wide)");
    add_round_robin_options(command, options.round_robin);
    command.group("Options");
}

void check_tree_options(const RayTreeOptions& options) {
    const RoundRobinOptions given = options.round_robin, usual;
    const bool is_changed = given.leaf_size != usual.leaf_size || given.epsilon != usual.epsilon ||
                            given.avoid_empty_nodes != usual.avoid_empty_nodes;
    if (is_changed && options.builder != Builder::round_robin) {
        warn("--leaf-size, --epsilon and --keep-empty-nodes apply to --builder round-robin only");
    }
}

void add_round_robin_options(Command& command, RoundRobinOptions& options) {
    command
        .option(
            "--leaf-size", "N", options.leaf_size,
            fmt::format("Round-robin: most triangles in a leaf (default {})", options.leaf_size))
        .range(1, 255);
    command
        .option("--epsilon", "E", options.epsilon,
                fmt::format("Round-robin: padding of boxes, as a share of the size of their "
                            "coordinates (default {})",
                            options.epsilon))
        .range(0, 1);
    command.custom("--keep-empty-nodes", "", "Round-robin: turn empty-node avoidance off",
                   [&options](std::string_view) { options.avoid_empty_nodes = false; });
}

void add_camera_options(Command& command, CameraOptions& camera) {
    command.option("--eye", "X,Y,Z", camera.eye, "Where the camera is");
    command.option("--look-at", "X,Y,Z", camera.look_at, "The point in the middle of the picture");
    command.option("--up", "X,Y,Z", camera.up, "Which way is up (default 0,1,0)");
    command.option("--fov", "DEG", camera.fov, "Vertical field of view");
}

void add_runtime_options(Command& command) {
    constexpr int most_threads = 4096;
    auto& limit = command.state<std::optional<ThreadLimit>>();
    command
        .custom("--threads", "N", "Use at most N threads (default: all cores)",
                [&limit](std::string_view text) {
                    limit.emplace(static_cast<int>(parse_count(text, most_threads)));
                })
        .range(1, most_threads);
    add_isa_option(command);
    add_quiet_option(command);
}

void add_quiet_option(Command& command) {
    command.custom("-q,--quiet", "", "Print only results, warnings and errors",
                   [](std::string_view) { set_quiet(true); });
}

void add_json_option(Command& command, bool& json) {
    command.flag("--json", json, "Print the results as JSON");
}

}  // namespace pluck::cli
