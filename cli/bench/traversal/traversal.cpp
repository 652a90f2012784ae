// pluck bench traversal
#include <fmt/format.h>

#include <algorithm>

#include <pluck/error.hpp>
#include <pluck/internal/scene_loading.hpp>
#include <pluck/scenes/built_in.hpp>

#include "bench/bench.hpp"
#include "bench/lists.hpp"
#include "bench/traversal/results.hpp"
#include "framework/console.hpp"
#include "framework/scene_source.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {
namespace {

using bench::Variant;

struct DefaultScene {
    const char* name;
    std::size_t triangles;
};

// The first four have the triangles of the paper's Teapot, Spheres, Bunny and Branch. The others
// are cut down from millions, which would take many minutes.
constexpr DefaultScene default_scenes[]{
    {"mirrors", 2'262},       {"spheres", 24'578},       {"color-box", 69'463},
    {"maple", 312'706},       {"pipes-top", 100'000},    {"pipes-front", 100'000},
    {"pipes-north", 100'000}, {"pipes-inside", 100'000}, {"statue", 300'000}};

struct TraversalBenchArgs {
    std::vector<std::filesystem::path> scenes;
    BuiltInArgs built_in;
    SceneParameters parameters;
    std::vector<std::vector<Builder>> builders;
    std::vector<std::vector<Traversal>> traversals;
    std::string baseline;
    Size size{192, 192};
    RenderOptions options{.spp = 1, .integrator = Integrator::whitted};
    BenchArgs bench;
};

struct SceneRequest {
    std::filesystem::path source;
    BuiltInArgs built_in;
};

Choices<std::vector<Traversal>> traversal_and_paper_choices() {
    using enum Traversal;
    auto choices = singly_or_all(traversal_choices());
    choices.emplace_back("mahovsky",
                         std::vector{smits_mul_cls, smits_dist, smits_dsa, plu_cls, plu_dsa});
    return choices;
}

std::vector<Variant> chosen_variants(const TraversalBenchArgs& args) {
    std::vector<Variant> variants;
    for (const Builder builder : joined_or(args.builders, meanings(builder_choices()))) {
        for (const Traversal traversal :
             joined_or(args.traversals, meanings(traversal_choices()))) {
            variants.push_back({builder, traversal});
        }
    }
    return variants;
}

std::size_t baseline_index(std::span<const Variant> variants, const std::string& asked) {
    const std::string wanted = asked.empty() ? "smits-mul-cls" : asked;
    for (std::size_t i = 0; i < variants.size(); ++i) {
        const std::string name = variant_name(variants[i]);
        if (name == wanted || name.starts_with(wanted + '/') || name.ends_with('/' + wanted)) {
            return i;
        }
    }
    if (asked.empty()) return 0;
    throw InputError(
        fmt::format("--baseline: '{}' is not among the variants to be timed, such as {}", asked,
                    variant_name(variants.front())));
}

std::vector<SceneRequest> default_requests(const BuiltInArgs& args) {
    std::vector<SceneRequest> requests;
    for (const auto& [name, triangles] : default_scenes) {
        if (!args.mesh.empty() && !find_built_in_scene(name)->takes_mesh) continue;
        requests.push_back({name, {args.triangles.value_or(triangles), args.mesh}});
    }
    return requests;
}

std::vector<SceneRequest> chosen_scenes(const TraversalBenchArgs& args) {
    if (args.scenes.empty()) return default_requests(args.built_in);
    std::vector<SceneRequest> requests;
    for (const std::filesystem::path& source : args.scenes) {
        // A slip in the last name should not cost the minutes spent on the others.
        std::error_code ignored;
        if (source != "-" && !scenes::is_built_in(source) && !exists(source, ignored)) {
            scenes::check_for_misspelt_name(source);
            throw InputError(source.string() + ": neither a file nor a name from 'pluck scenes'");
        }
        requests.push_back({source, args.built_in});
    }
    return requests;
}

SceneResults time_scene(const SceneRequest& request, std::span<const Variant> variants,
                        const TraversalBenchArgs& args) {
    const std::string name = request.source.filename().string();
    show_status("Timing " + name);
    const auto scene = std::make_shared<const Scene>(
        open_scene(request.source, request.built_in, args.parameters));
    for (const std::string& warning : scene->warnings) warn(warning);
    RenderOptions options = args.options;
    options.width = args.size.width;
    options.height = args.size.height;
    return {name, triangle_count(*scene),
            bench::time_variants(scene, options, variants, args.bench.repeats)};
}

bench::Fields traversal_settings(const TraversalBenchArgs& args, Variant baseline) {
    const auto count = [](int value) { return static_cast<std::uint64_t>(value); };
    const RoundRobinOptions& rule = args.options.tree.round_robin;
    return {{"width", count(args.size.width)},
            {"height", count(args.size.height)},
            {"spp", count(*args.options.spp)},
            {"integrator", word_for(integrator_choices(), *args.options.integrator)},
            {"repeats", count(args.bench.repeats)},
            {"baseline", variant_name(baseline)},
            {"leaf_size", count(rule.leaf_size)},
            {"epsilon", parse_number(fmt::to_string(rule.epsilon))},  // as typed, not as widened
            {"keep_empty_nodes", !rule.avoid_empty_nodes}};
}

ExitStatus bench_traversal(const TraversalBenchArgs& args) {
    check_bench_args(args.bench);
    const std::vector<Variant> variants = chosen_variants(args);
    const std::size_t baseline = baseline_index(variants, args.baseline);
    std::vector<SceneResults> scenes;
    for (const SceneRequest& request : chosen_scenes(args)) {
        scenes.push_back(time_scene(request, variants, args));
    }

    bench::Report report = traversal_report(scenes, baseline);
    report.settings = traversal_settings(args, variants[baseline]);
    publish(report, traversal_charts(scenes, baseline), args.bench);
    if (!args.bench.json && !args.bench.csv) print(mahovsky_tables(scenes));
    for (const SceneResults& scene : scenes) {
        if (!std::ranges::all_of(scene.variants, &bench::VariantResult::same_image)) {
            throw Error(scene.name + ": the variants gave different pictures");
        }
    }
    return ExitStatus::success;
}

void add_variant_options(Command& command, TraversalBenchArgs& args) {
    command.group("Variants");
    command.choice("--builder", args.builders, singly_or_all(builder_choices()),
                   "The builders to compare (default all)");
    command.choice("--traversal", args.traversals, traversal_and_paper_choices(),
                   "The traversals of each; mahovsky stands for his five (default all)");
    command.option("--baseline", "NAME", args.baseline,
                   "What speed-ups are measured from: BUILDER/TRAVERSAL, or the first variant with "
                   "either (default smits-mul-cls, or else the first)");
    add_round_robin_options(command, args.options.tree.round_robin);
}

void add_workload_picture_options(Command& command, TraversalBenchArgs& args) {
    command.group("Picture");
    command.option("--size", "WxH", args.size, "In pixels (default 192x192)");
    command.option("--spp", "N", args.options.spp, "Samples per pixel (default 1)")
        .range(1, RenderOptions::max_spp);
    command.option("--seed", "N", args.options.seed, "Which samples (default 0)");
    command.choice("--integrator", args.options.integrator, integrator_choices(),
                   "Which rays are traced (default whitted, as in the paper)");
    command.option("--max-bounces", "N", args.options.max_bounces, "Scatterings per path")
        .range(0, RenderOptions::bounce_limit);
    add_camera_options(command, args.options.camera);
    add_built_in_options(command, args.built_in);
    add_parameter_option(command, args.parameters);
}

}  // namespace

Command bench_traversal_command() {
    Command command("traversal", "Time the builders and traversals of ray trees");
    command.description =
        "Each variant renders each scene, and must give the same picture bit for bit. Tests per "
        "ray are counted in a pass of their own. The three tables of Mahovsky's paper follow the "
        "main one.";
    auto& args = command.state<TraversalBenchArgs>();
    command
        .argument(
            "SCENE", args.scenes,
            "Files or built-in scenes (default: nine after the paper's, the largest cut down)")
        .required(false)
        .suggest(scenes::built_in_names());
    add_bench_options(command, args.bench);
    add_variant_options(command, args);
    add_workload_picture_options(command, args);
    command.example("pluck bench traversal --chart traversal.svg", "Everything, in about a minute");
    command.example(
        "pluck bench traversal model.obj --builder round-robin --traversal mahovsky --size 2048",
        "The paper's tables, for a mesh of your own");
    command.run = [&args] { return bench_traversal(args); };
    return command;
}

}  // namespace pluck::cli
