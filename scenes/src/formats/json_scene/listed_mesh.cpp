// A mesh written out in a JSON scene.
#include <fmt/format.h>

#include "formats/json_scene/keys.hpp"
#include "formats/json_scene/quantities.hpp"
#include "formats/json_scene/sections.hpp"
#include "scene/normals.hpp"

namespace pluck::json_scene {
namespace {

/// A list that is absent, or has an item for each vertex.
std::span<const json::Value> per_vertex(const json::Value& object, std::string_view key,
                                        std::size_t count) {
    const json::Value* list = object.find(key);
    if (list && list->list().size() != count) {
        list->fail_expecting(fmt::format("one for each of the {} vertices", count));
    }
    return object.items_at(key);
}

std::vector<Uv> read_uvs(std::span<const json::Value> items) {
    std::vector<Uv> uvs;
    for (const json::Value& item : items) {
        const auto part = [&](int i) {
            return static_cast<float>(item.tuple(2)[i].number(-largest, largest));
        };
        uvs.push_back({part(0), part(1)});
    }
    return uvs;
}

}  // namespace

Shape read_listed_mesh(const json::Value& object) {
    check_keys(object,
               {"vertices", "triangles", "normals", "uvs", "second_uvs", "tangents", "alphas"});
    std::vector<Vec3d> positions;
    for (const json::Value& item : object.at("vertices").list())
        positions.push_back(read_vector(item));
    if (positions.empty()) object.at("vertices").fail("the list is empty");

    std::vector<Triangle> triangles;
    for (const json::Value& item : object.at("triangles").list()) {
        const auto corner = [&](int i) {
            return static_cast<std::uint32_t>(item.tuple(3)[i].integer(0, positions.size() - 1));
        };
        triangles.push_back({corner(0), corner(1), corner(2)});
    }
    if (triangles.empty()) object.at("triangles").fail("the list is empty");

    Shape shape{.mesh = Mesh::from_positions(positions, std::move(triangles))};
    for (const json::Value& item : per_vertex(object, "normals", positions.size())) {
        shape.normals.push_back(Vec3f(normalize(read_direction(item))));
    }
    shape.uvs = read_uvs(per_vertex(object, "uvs", positions.size()));
    shape.second_uvs = read_uvs(per_vertex(object, "second_uvs", positions.size()));
    for (const json::Value& item : per_vertex(object, "tangents", positions.size())) {
        const auto [x, y, z, w] = item.numbers<4>();
        if (w != 1 && w != -1) item.fail("the fourth number must be 1 or -1");
        shape.tangents.push_back({scenes::unit_or_zero({x, y, z}), static_cast<float>(w)});
    }
    for (const json::Value& item : per_vertex(object, "alphas", positions.size())) {
        shape.alphas.push_back(static_cast<float>(item.number(0, 1)));
    }
    return shape;
}

}  // namespace pluck::json_scene
