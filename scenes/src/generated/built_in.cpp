#include <pluck/scenes/built_in.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include <pluck/error.hpp>

#include "generated/generators.hpp"

namespace pluck::scenes {
namespace {

struct Recipe {
    BuiltInScene about;
    void (*generate)(Stage&);
};

template <WorksView View>
void works_from(Stage& stage) {
    generate_works(stage, View);
}

constexpr std::size_t works_triangles = 1'000'000;

constexpr std::array<Recipe, 11> recipes{{
    {{"cornell", "The Cornell box"}, generate_cornell},
    {{"mirrors", "A teapot before three mirrors", 24'000, true}, generate_mirrors},
    {{"spheres", "Solid, mirror and glass spheres", 240'000, true}, generate_spheres},
    {{"color-box", "A mirror knot in a coloured box", 70'000, true}, generate_color_box},
    {{"maple", "A branching tree in autumn leaf", 400'000}, generate_maple},
    {{"pipes", "An industrial plant of long, thin pipes", works_triangles},
     works_from<WorksView::overview>},
    {{"pipes-top", "The plant from above", works_triangles}, works_from<WorksView::top>},
    {{"pipes-front", "The plant from the front", works_triangles}, works_from<WorksView::front>},
    {{"pipes-north", "The plant from the ground on its north side", works_triangles},
     works_from<WorksView::north>},
    {{"pipes-inside", "Inside the plant's boiler", works_triangles}, works_from<WorksView::inside>},
    {{"statue", "A densely meshed winged figure", 1'000'000, true}, generate_statue},
}};

constexpr auto catalogue = [] {
    std::array<BuiltInScene, recipes.size()> entries;
    std::ranges::transform(recipes, entries.begin(), &Recipe::about);
    return entries;
}();

template <class Predicate>
std::string scene_names_where(const Predicate& predicate) {
    std::vector<std::string_view> names;
    for (const BuiltInScene& entry : catalogue) {
        if (predicate(entry)) names.push_back(entry.name);
    }
    return fmt::to_string(fmt::join(names, ", "));
}

void check_built_in_options(const BuiltInScene& about, const BuiltInOptions& options) {
    if (options.mesh && !about.takes_mesh) {
        throw InputError(fmt::format("{}: has no place for a mesh; these do: {}", about.name,
                                     scene_names_where([](auto& e) { return e.takes_mesh; })));
    }
    if (!options.triangles) return;
    if (about.triangles == 0) {
        throw InputError(fmt::format("{}: has a fixed number of triangles", about.name));
    }
    if (*options.triangles < 1 || *options.triangles > BuiltInOptions::max_triangles) {
        throw InputError(fmt::format("{}: the number of triangles must be from 1 to {}", about.name,
                                     BuiltInOptions::max_triangles));
    }
}

}  // namespace
}  // namespace pluck::scenes

namespace pluck {

std::span<const BuiltInScene> built_in_scenes() {
    return scenes::catalogue;
}

const BuiltInScene* find_built_in_scene(std::string_view name) {
    const auto found = std::ranges::find(scenes::catalogue, name, &BuiltInScene::name);
    return found == scenes::catalogue.end() ? nullptr : &*found;
}

Scene make_built_in_scene(std::string_view name, const BuiltInOptions& options) {
    const BuiltInScene* about = find_built_in_scene(name);
    if (!about) {
        throw InputError(fmt::format("{}: not a built-in scene; these are: {}", name,
                                     scenes::scene_names_where([](auto&) { return true; })));
    }
    scenes::check_built_in_options(*about, options);
    const std::size_t triangles = options.triangles.value_or(about->triangles);
    scenes::Stage stage;
    stage.budget = static_cast<double>(triangles);
    stage.stand_in = options.mesh ? &*options.mesh : nullptr;
    // Rounding in the generators may overshoot; room that is never touched costs no memory.
    stage.reserve(triangles + triangles / 8);
    scenes::recipes[about - scenes::catalogue.data()].generate(stage);
    stage.scene.add(stage.take_shape());
    return std::move(stage.scene);
}

}  // namespace pluck
