// Which part of a scene a triangle belongs to. Parts are indices into `Scene::part_names`; in a
// scene without `part_runs`, each instance counts as a part.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <pluck/scenes/scene.hpp>

namespace pluck {

inline constexpr std::uint32_t no_part = ~std::uint32_t{0};

std::size_t part_count(const Scene& scene);

/// For the `instance` and `triangle` of a hit. `no_part` if no run holds them, as for a miss.
std::uint32_t part_of(const Scene& scene, std::uint32_t instance, std::uint32_t triangle);

/// The part of each triangle of `flatten(scene)`, which `load_mesh` numbers in the same way.
std::vector<std::uint32_t> triangle_parts(const Scene& scene);

}  // namespace pluck
