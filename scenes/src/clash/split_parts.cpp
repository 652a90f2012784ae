#include <algorithm>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include <pluck/error.hpp>
#include <pluck/scenes/clash.hpp>

#include "clash/checked_runs.hpp"
#include "formats/common/welder.hpp"
#include "scene/part_list.hpp"

namespace pluck {
namespace scenes {
namespace {

/// The mesh's triangles as runs, whose `part` is a label that connected triangles share.
std::vector<PartRun> connected_runs(const Mesh& mesh) {
    std::vector<Vec3d> places;
    Welder welder(places, mesh.vertices().size());
    std::vector<std::uint32_t> place_of(mesh.vertices().size());
    for (std::size_t i = 0; i < place_of.size(); ++i)
        place_of[i] = welder.index_of(mesh.precise_vertex(i));

    // Union-find, with path halving.
    std::vector<std::uint32_t> parents(places.size());
    std::iota(parents.begin(), parents.end(), 0u);
    const auto root_of = [&](std::uint32_t vertex) {
        std::uint32_t at = place_of[vertex];
        while (parents[at] != at) at = parents[at] = parents[parents[at]];
        return at;
    };
    for (const auto [a, b, c] : mesh.triangles()) {
        const std::uint32_t root = root_of(a);
        for (const std::uint32_t other : {b, c}) parents[root_of(other)] = root;
    }

    Scene listed;
    for (std::uint32_t i = 0; i < mesh.triangles().size(); ++i)
        add_run(listed, {0, i, i + 1, root_of(mesh.triangles()[i][0])});
    return std::move(listed.part_runs);
}

}  // namespace
}  // namespace scenes

void split_parts(Scene& scene) {
    std::vector<std::vector<PartRun>> of_shapes(scene.shapes.size());
    Scene listed;
    // Of the current instance, by the old part and the label.
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> new_parts;
    for (const auto& [instance, begin, end, part] : scenes::checked_runs(scene)) {
        const std::uint32_t shape = scene.instances[instance].mesh;
        std::vector<PartRun>& pieces = of_shapes[shape];
        if (pieces.empty()) pieces = scenes::connected_runs(scene.shapes[shape].mesh);
        if (!listed.part_runs.empty() && listed.part_runs.back().instance != instance)
            new_parts.clear();
        for (auto piece = std::ranges::upper_bound(pieces, begin, {}, &PartRun::end);
             piece != pieces.end() && piece->begin < end; ++piece) {
            const auto [entry, is_new] = new_parts.try_emplace({part, piece->part});
            if (is_new) {
                entry->second =
                    scenes::add_part(listed, scene.part_runs.empty() ? "" : scene.part_names[part]);
            }
            scenes::add_run(listed, {instance, std::max(begin, piece->begin),
                                     std::min(end, piece->end), entry->second});
        }
        if (listed.part_names.size() > Scene::max_instances ||
            listed.part_runs.size() > Mesh::max_triangles) {
            throw InputError("its connected pieces are more than the limit of 16 million");
        }
    }
    scenes::finish_parts(listed);
    scene.part_names = std::move(listed.part_names);
    scene.part_runs = std::move(listed.part_runs);
}

}  // namespace pluck
