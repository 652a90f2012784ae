#include "formats/gltf/shapes.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <pluck/error.hpp>

#include "formats/gltf/topology.hpp"
#include "scene/normals.hpp"

namespace pluck::gltf {
namespace {

float finite_or_zero(double value) {
    return std::isfinite(value) ? static_cast<float>(value) : 0;
}

/// Joins primitives. An attribute that only some have is filled in for the others.
class ShapeJoiner {
public:
    ShapeJoiner(Asset& asset, Materials& materials) : asset_(asset), materials_(materials) {}

    void add(const tinygltf::Primitive& primitive, const Pose& pose) {
        const Accessor positions(asset_, attribute(primitive.attributes, "POSITION"), 3, 3);
        Topology topology = read_topology(asset_, primitive, positions.size());
        const MaterialUse material = materials_.use(primitive.material);
        const auto open = [&](const std::string& name, int fewest, int most) {
            const int index = asset_.geometry_only() ? -1 : attribute(primitive.attributes, name);
            return open_attribute(asset_, index, fewest, most, positions.size());
        };

        add_triangles(std::move(topology.triangles), material.index);
        if (const auto uvs = open(fmt::format("TEXCOORD_{}", material.uv_set), 2, 2)) {
            add_uvs(*uvs, topology.elements);
        }
        if (const auto colors = open("COLOR_0", 3, 4)) add_colors(*colors, topology.elements);
        add_vertices(positions, open("NORMAL", 3, 3),
                     Deformer(asset_, primitive, pose, positions.size()), topology.elements);
    }

    Shape finish() {
        if (!shape_.normals.empty()) shape_.normals.resize(positions_.size());
        if (!shape_.uvs.empty()) shape_.uvs.resize(positions_.size());
        if (!shape_.colors.empty()) shape_.colors.resize(positions_.size(), white);
        shape_.mesh = Mesh::from_positions(positions_, std::move(triangles_));
        return std::move(shape_);
    }

private:
    using Elements = std::span<const std::uint32_t>;
    static constexpr Rgb white{1, 1, 1};

    void add_triangles(std::vector<Triangle> more, std::uint32_t material) {
        if (triangles_.empty()) {
            shape_.material = material;
            triangles_ = std::move(more);
            return;
        }
        if (material != shape_.material || !shape_.triangle_materials.empty()) {
            shape_.triangle_materials.resize(triangles_.size(), shape_.material);
            shape_.triangle_materials.insert(shape_.triangle_materials.end(), more.size(),
                                             material);
        }
        const auto first = static_cast<std::uint32_t>(positions_.size());
        for (const auto& [a, b, c] : more) triangles_.push_back({first + a, first + b, first + c});
    }

    void add_uvs(const Accessor& uvs, Elements elements) {
        shape_.uvs.resize(positions_.size());
        for (const std::uint32_t i : elements) {
            shape_.uvs.push_back(
                {finite_or_zero(uvs.component(i, 0)), finite_or_zero(uvs.component(i, 1))});
        }
    }

    void add_colors(const Accessor& colors, Elements elements) {
        shape_.colors.resize(positions_.size(), white);
        for (const std::uint32_t i : elements) {
            const auto channel = [&](int c) {
                return std::clamp(finite_or_zero(colors.component(i, c)), 0.0f, 1.0f);
            };
            shape_.colors.push_back({channel(0), channel(1), channel(2)});
        }
    }

    void add_vertices(const Accessor& positions, const std::optional<Accessor>& normals,
                      const Deformer& deform, Elements elements) {
        if (positions_.empty()) positions_.reserve(elements.size());
        if (normals) shape_.normals.resize(positions_.size());
        for (const std::uint32_t i : elements) {
            const PosedVertex vertex =
                deform(i, {positions.vec3(i), normals ? normals->vec3(i) : Vec3d{}});
            positions_.push_back(vertex.position);
            if (normals) shape_.normals.push_back(scenes::unit_or_zero(vertex.normal));
        }
    }

    Asset& asset_;
    Materials& materials_;
    Shape shape_;
    std::vector<Vec3d> positions_;
    std::vector<Triangle> triangles_;
};

}  // namespace

Shape read_shape(Asset& asset, Materials& materials, int mesh, const Pose& pose) {
    ShapeJoiner joiner(asset, materials);
    for (const tinygltf::Primitive& primitive : asset.model().meshes[mesh].primitives) {
        if (claimed_triangles(asset.model(), primitive) > 0) joiner.add(primitive, pose);
    }
    try {
        return joiner.finish();
    } catch (const InputError& error) {
        throw FormatError(fmt::format("meshes[{}]: {}", mesh, error.what()));
    }
}

}  // namespace pluck::gltf
