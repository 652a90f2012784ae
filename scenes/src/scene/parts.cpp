#include <pluck/scenes/parts.hpp>

#include <algorithm>
#include <utility>

namespace pluck {

std::size_t part_count(const Scene& scene) {
    return scene.part_runs.empty() ? scene.instances.size() : scene.part_names.size();
}

std::uint32_t part_of(const Scene& scene, std::uint32_t instance, std::uint32_t triangle) {
    if (scene.part_runs.empty()) {
        const bool exists =
            instance < scene.instances.size() &&
            triangle < scene.shapes[scene.instances[instance].mesh].mesh.triangles().size();
        return exists ? instance : no_part;
    }
    const auto run =
        std::ranges::upper_bound(scene.part_runs, std::pair(instance, triangle), {},
                                 [](const PartRun& r) { return std::pair(r.instance, r.end); });
    const bool holds =
        run != scene.part_runs.end() && run->instance == instance && run->begin <= triangle;
    return holds ? run->part : no_part;
}

std::vector<std::uint32_t> triangle_parts(const Scene& scene) {
    std::vector<std::uint32_t> parts;
    parts.reserve(triangle_count(scene));
    auto run = scene.part_runs.begin();
    for (std::uint32_t i = 0; i < scene.instances.size(); ++i) {
        const std::size_t first = parts.size();
        const std::size_t count = scene.shapes[scene.instances[i].mesh].mesh.triangles().size();
        parts.resize(first + count, scene.part_runs.empty() ? i : no_part);
        for (; run != scene.part_runs.end() && run->instance == i; ++run) {
            for (std::size_t k = run->begin; k < std::min<std::size_t>(run->end, count); ++k)
                parts[first + k] = run->part;
        }
    }
    return parts;
}

}  // namespace pluck
