// Scenes that are generated, and need no file. Any number of threads may call these at once.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

#include <pluck/accel/mesh.hpp>
#include <pluck/scenes/scene.hpp>

namespace pluck {

/// An entry in the list of built-in scenes. It and its text last as long as the program.
struct BuiltInScene {
    std::string_view name;
    /// One line, for a person.
    std::string_view summary;
    /// The default of `BuiltInOptions::triangles`, or 0 for a scene of fixed size.
    std::size_t triangles = 0;
    /// Whether a mesh may stand in for the object at its centre.
    bool takes_mesh = false;
};

struct BuiltInOptions {
    static constexpr std::size_t max_triangles = 100'000'000;

    /// About how many triangles to generate. No scene shrinks below a rough outline of itself.
    std::optional<std::size_t> triangles;
    /// Takes the place and material of the central object, scaled to fit, with +y up. Its
    /// triangles are kept as they are, and do not count towards `triangles`.
    std::optional<Mesh> mesh;
};

std::span<const BuiltInScene> built_in_scenes();

/// Null if there is none of this name.
const BuiltInScene* find_built_in_scene(std::string_view name);

/// One shape, with lights, a camera and suggested settings; the same for any number of threads.
/// Throws InputError for an unknown name, a count out of range, a mesh with no extent, or an option
/// that the scene does not take.
Scene make_built_in_scene(std::string_view name, const BuiltInOptions& options = {});

}  // namespace pluck
