#include "core/topology/patches.hpp"

#include <algorithm>

namespace pluck::accel {

Patches::Patches(const Mesh& mesh, const FaceGraph& graph)
    : patch_of(graph.welded.size(), no_index), facing(graph.welded.size()) {
    for (std::uint32_t id = 0; id < patch_of.size(); ++id) {
        if (graph.copies[id].is_face && patch_of[id] == no_index) grow_from(id, mesh, graph);
    }
    find_rims(graph);
    merge_repeated_polygons();
}

void Patches::grow_from(std::uint32_t seed, const Mesh& mesh, const FaceGraph& graph) {
    FacePatch patch{.net = graph.copies[seed].net};
    const auto take = [&](std::uint32_t id, int side) {
        patch_of[id] = static_cast<std::uint32_t>(list.size());
        facing[id] = static_cast<std::int8_t>(side);
        pending_.push_back(id);
    };
    for (take(seed, 1); !pending_.empty(); ++patch.faces) {
        const std::uint32_t id = pending_.back();
        pending_.pop_back();
        const auto [a, b, c] = mesh.precise_corners(id);
        const Vec3d normal = cross(b - a, c - a) * (0.5 * facing[id]);
        const int net = graph.copies[id].net * facing[id];
        patch.area += length(normal);
        patch.vector_area += normal;
        patch.agreement += length(normal) * std::clamp(net, -1, 1);
        patch.repeated &= graph.copies[id].repeated;
        if (patch.net != net) patch.net.reset();

        for (std::uint32_t half = 3 * id; half < 3 * id + 3; ++half) {
            const std::uint32_t twin = graph.twins[half];
            if (twin == no_index) continue;
            // Faces that agree run along their edge in opposite directions.
            const int side = graph.from(half) == graph.from(twin) ? -facing[id] : facing[id];
            if (patch_of[twin / 3] == no_index) take(twin / 3, side);
            patch.one_sided |= facing[twin / 3] != side;
        }
    }
    list.push_back(patch);
}

void Patches::find_rims(const FaceGraph& graph) {
    for (const auto [edge, half] : graph.junctions) {
        std::vector<RimEdge>& rim = list[patch_of[half / 3]].rim;
        if (rim.empty() || rim.back().edge != edge) rim.push_back({edge, 0});
        rim.back().direction += graph.direction(half) * facing[half / 3];
        if (rim.back().direction == 0) rim.pop_back();
    }
}

// The back of a two-sided quad is often cut along the other diagonal, so no triangle repeats.
void Patches::merge_repeated_polygons() {
    std::vector<FacePatch*> polygons;
    for (FacePatch& patch : list) {
        if (patch.faces > 1 && patch.rim.size() == patch.faces + 2) polygons.push_back(&patch);
    }
    const auto precedes = [](const FacePatch* a, const FacePatch* b) {
        return std::ranges::lexicographical_compare(a->rim, b->rim, {}, &RimEdge::edge,
                                                    &RimEdge::edge);
    };
    std::ranges::sort(polygons, [&](const FacePatch* a, const FacePatch* b) {
        return precedes(a, b) || (!precedes(b, a) && a < b);
    });
    for (std::size_t first = 0, i = 1; i < polygons.size(); ++i) {
        if (precedes(polygons[first], polygons[i])) {
            first = i;
            continue;
        }
        FacePatch &kept = *polygons[first], &copy = *polygons[i];
        const int side = kept.rim[0].direction * copy.rim[0].direction;
        kept.agreement += side * copy.agreement;
        kept.net =
            kept.net && copy.net ? std::optional(*kept.net + side * *copy.net) : std::nullopt;
        kept.repeated = copy.is_copy = true;
    }
}

}  // namespace pluck::accel
