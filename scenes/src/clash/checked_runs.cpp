#include "clash/checked_runs.hpp"

#include <cmath>
#include <utility>

#include <fmt/format.h>

#include <pluck/error.hpp>
#include <pluck/scenes/parts.hpp>

namespace pluck::scenes {

std::vector<PartRun> checked_runs(const Scene& scene) {
    const auto triangles_of = [&](std::uint32_t instance) {
        const Mesh& mesh = scene.shapes[scene.instances[instance].mesh].mesh;
        return static_cast<std::uint32_t>(mesh.triangles().size());
    };
    std::vector<PartRun> runs = scene.part_runs;
    for (std::uint32_t i = 0; i < scene.instances.size(); ++i) {
        const auto& [shape, transform] = scene.instances[i];
        if (shape >= scene.shapes.size())
            throw InputError(fmt::format("instance {} refers to no shape", i));
        if (!std::isfinite(1 / determinant(transform)) || !is_finite(transform.point({1, 1, 1})))
            throw InputError(fmt::format("the transform of instance {} is flat or not finite", i));
        if (scene.part_runs.empty()) runs.push_back({i, 0, triangles_of(i), i});
    }
    std::pair<std::uint32_t, std::uint32_t> reached;
    for (const auto& [instance, begin, end, part] : runs) {
        if (instance >= scene.instances.size() || part >= part_count(scene) || begin > end ||
            end > triangles_of(instance) || std::pair(instance, begin) < reached) {
            throw InputError(fmt::format("a run of part {} is out of range or out of order", part));
        }
        reached = {instance, end};
    }
    std::erase_if(runs, [](const PartRun& run) { return run.begin == run.end; });
    return runs;
}

}  // namespace pluck::scenes
