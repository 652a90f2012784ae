#include <pluck/scenes/built_in.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include <pluck/error.hpp>

#include "built_in/generators.hpp"
#include "scene/part_list.hpp"

namespace pluck::scenes {
namespace {

struct Generator {
    BuiltInScene info;
    void (*generate)(SceneBuilder&);
};

template <PlantView View>
void plant_from(SceneBuilder& builder) {
    generate_plant(builder, View);
}

constexpr std::size_t plant_triangles = 1'000'000;

constexpr std::array<Generator, 11> generators{{
    {{"cornell", "The Cornell box"}, generate_cornell},
    {{"mirrors", "A teapot before three mirrors", 24'000, true}, generate_mirrors},
    {{"spheres", "Solid, mirror and glass spheres", 240'000, true}, generate_spheres},
    {{"color-box", "A mirror knot in a coloured box", 70'000, true}, generate_color_box},
    {{"maple", "A branching tree in autumn leaf", 400'000}, generate_maple},
    {{"pipes", "An industrial plant of long, thin pipes", plant_triangles},
     plant_from<PlantView::overview>},
    {{"pipes-top", "The plant from above", plant_triangles}, plant_from<PlantView::top>},
    {{"pipes-front", "The plant from the front", plant_triangles}, plant_from<PlantView::front>},
    {{"pipes-north", "The plant from the ground on its north side", plant_triangles},
     plant_from<PlantView::north>},
    {{"pipes-inside", "Inside the plant's boiler", plant_triangles}, plant_from<PlantView::inside>},
    {{"statue", "A densely meshed winged figure", 1'000'000, true}, generate_statue},
}};

constexpr auto scene_infos = [] {
    std::array<BuiltInScene, generators.size()> entries;
    std::ranges::transform(generators, entries.begin(), &Generator::info);
    return entries;
}();

template <class Predicate>
std::string scene_names_where(const Predicate& predicate) {
    std::vector<std::string_view> names;
    for (const BuiltInScene& entry : scene_infos) {
        if (predicate(entry)) names.push_back(entry.name);
    }
    return fmt::to_string(fmt::join(names, ", "));
}

void check_built_in_options(const BuiltInScene& info, const BuiltInOptions& options) {
    if (options.mesh && !info.takes_mesh) {
        throw InputError(fmt::format("{}: has no place for a mesh; these do: {}", info.name,
                                     scene_names_where([](auto& e) { return e.takes_mesh; })));
    }
    if (!options.triangles) return;
    if (info.triangles == 0) {
        throw InputError(fmt::format("{}: has a fixed number of triangles", info.name));
    }
    if (*options.triangles < 1 || *options.triangles > BuiltInOptions::max_triangles) {
        throw InputError(fmt::format("{}: the number of triangles must be from 1 to {}", info.name,
                                     BuiltInOptions::max_triangles));
    }
}

}  // namespace
}  // namespace pluck::scenes

namespace pluck {

std::span<const BuiltInScene> built_in_scenes() {
    return scenes::scene_infos;
}

const BuiltInScene* find_built_in_scene(std::string_view name) {
    const auto found = std::ranges::find(scenes::scene_infos, name, &BuiltInScene::name);
    return found == scenes::scene_infos.end() ? nullptr : &*found;
}

Scene make_built_in_scene(std::string_view name, const BuiltInOptions& options) {
    const BuiltInScene* info = find_built_in_scene(name);
    if (!info) {
        throw InputError(fmt::format("{}: not a built-in scene; these are: {}", name,
                                     scenes::scene_names_where([](auto&) { return true; })));
    }
    scenes::check_built_in_options(*info, options);
    const std::size_t triangles = options.triangles.value_or(info->triangles);
    scenes::SceneBuilder builder;
    builder.budget = static_cast<double>(triangles);
    builder.user_mesh = options.mesh ? &*options.mesh : nullptr;
    // Rounding in the generators may overshoot; capacity that is never touched costs no memory.
    builder.reserve(triangles + triangles / 8);
    scenes::generators[info - scenes::scene_infos.data()].generate(builder);
    builder.end_part();
    builder.scene.add(builder.take_shape());
    scenes::finish_parts(builder.scene);
    return std::move(builder.scene);
}

}  // namespace pluck
