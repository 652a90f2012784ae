#include "formats/gltf/topology.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "formats/gltf/accessor.hpp"

namespace pluck::gltf {
namespace {

/// Where a triangle's corners stand among the indices.
std::array<std::size_t, 3> corner_places(int mode, std::size_t i) {
    if (mode == TINYGLTF_MODE_TRIANGLE_STRIP) return {i, i + 1 + i % 2, i + 2 - i % 2};
    if (mode == TINYGLTF_MODE_TRIANGLE_FAN) return {i + 1, i + 2, 0};
    return {3 * i, 3 * i + 1, 3 * i + 2};
}

/// Renumbers the corners, in time that follows the number of triangles and not of vertices.
void drop_unused_vertices(Topology& topology) {
    std::vector<std::uint32_t>& used = topology.elements;
    for (const Triangle& triangle : topology.triangles) {
        used.insert(used.end(), triangle.begin(), triangle.end());
    }
    std::ranges::sort(used);
    used.erase(std::unique(used.begin(), used.end()), used.end());
    for (Triangle& triangle : topology.triangles) {
        for (std::uint32_t& corner : triangle) {
            corner =
                static_cast<std::uint32_t>(std::ranges::lower_bound(used, corner) - used.begin());
        }
    }
}

}  // namespace

std::size_t claimed_triangles(const tinygltf::Model& model, const tinygltf::Primitive& primitive) {
    if (primitive.mode > TINYGLTF_MODE_TRIANGLE_FAN) {
        throw FormatError(fmt::format("{} is not a mode of a primitive", primitive.mode));
    }
    const int positions = accessor_named(primitive.attributes, "POSITION");
    if (positions < 0 || primitive.mode < TINYGLTF_MODE_TRIANGLES) return 0;
    const std::size_t count =
        model.accessors[primitive.indices >= 0 ? primitive.indices : positions].count;
    return primitive.mode == TINYGLTF_MODE_TRIANGLES ? count / 3
                                                     : std::max<std::size_t>(count, 2) - 2;
}

std::vector<Triangle> read_triangles(Asset& asset, const tinygltf::Primitive& primitive,
                                     std::size_t vertex_count) {
    std::optional<Accessor> indices;
    if (primitive.indices >= 0) indices.emplace(asset, primitive.indices, 1, 1).require_indices();
    if (primitive.mode == TINYGLTF_MODE_TRIANGLES &&
        (indices ? indices->size() : vertex_count) % 3 != 0) {
        asset.warn("a list of triangles ends in part of one, which is left out");
    }
    const auto vertex_at = [&](std::size_t place) {
        const auto vertex =
            static_cast<std::uint32_t>(indices ? indices->component(place, 0) : place);
        if (vertex >= vertex_count) {
            throw FormatError(
                fmt::format("accessors[{}]: the index {} is past the last of {} vertices",
                            primitive.indices, vertex, vertex_count));
        }
        return vertex;
    };

    std::vector<Triangle> triangles(claimed_triangles(asset.model(), primitive));
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        const auto [a, b, c] = corner_places(primitive.mode, i);
        triangles[i] = {vertex_at(a), vertex_at(b), vertex_at(c)};
    }
    return triangles;
}

Topology topology_of(std::vector<Triangle> triangles, std::size_t vertex_count) {
    Topology topology{.triangles = std::move(triangles)};
    if (vertex_count > 3 * topology.triangles.size()) {
        drop_unused_vertices(topology);
    } else {
        topology.elements.resize(vertex_count);
        std::iota(topology.elements.begin(), topology.elements.end(), 0);
    }
    return topology;
}

}  // namespace pluck::gltf
