// How readers and generators give a scene its parts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include <pluck/scenes/scene.hpp>

namespace pluck::scenes {

/// The name of a part that its file gives none.
inline constexpr std::string_view unnamed_part = "unnamed";

/// A name as UTF-8 of bounded length, since thousands of instances may each copy it.
std::string clean_part_name(std::string_view bytes);

/// Returns the new part's index. It must then be given triangles.
std::uint32_t add_part(Scene& scene, std::string_view name);

/// Adds a run, which must lie after all others. An empty one adds nothing.
void add_run(Scene& scene, const PartRun& run);

/// Gives a part all of an instance that lies after every run.
void add_instance_to_part(Scene& scene, std::size_t instance, std::uint32_t part);

/// For a file or generator that makes one mesh: the triangles from the last run's end up to `end`.
/// `part()` is called only if there are any.
template <class Part>
void extend_runs_to(Scene& scene, std::size_t end, Part part) {
    const std::uint32_t first = scene.part_runs.empty() ? 0 : scene.part_runs.back().end;
    if (end > first) add_run(scene, {0, first, static_cast<std::uint32_t>(end), part()});
}

/// Makes each instance a part if there are none, and numbers the names that repeat: the second
/// "bolt" becomes "bolt#2", or "bolt#3" if the file has a "bolt#2" of its own.
void finish_parts(Scene& scene);

}  // namespace pluck::scenes
