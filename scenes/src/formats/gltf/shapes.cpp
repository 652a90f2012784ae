#include "formats/gltf/shapes.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <pluck/error.hpp>

#include "formats/gltf/primitive.hpp"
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

    void add(const tinygltf::Primitive& source, const Pose& pose) {
        const Primitive primitive(asset_, source);
        const Accessor positions = *primitive.attribute("POSITION", 3, 3);
        Topology topology = primitive.read_topology();
        const MaterialUse material = materials_.use(source.material);
        const auto open = [&](const std::string& name, int fewest, int most) {
            return asset_.geometry_only() ? std::nullopt : primitive.attribute(name, fewest, most);
        };

        add_triangles(std::move(topology.triangles), material.index);
        for (int slot = 0; slot < 2; ++slot) {
            const auto uvs = open(fmt::format("TEXCOORD_{}", material.uv_sets[slot]), 2, 2);
            if (uvs) add_uvs(*uvs, topology.elements, slot == 0 ? shape_.uvs : shape_.second_uvs);
        }
        if (const auto colors = open("COLOR_0", 3, 4)) {
            add_colors(*colors, topology.elements);
            if (material.alphas && colors->components() == 4)
                add_alphas(*colors, topology.elements);
        }
        // Without normals, shading is flat and tangents do not count.
        const auto normals = open("NORMAL", 3, 3);
        const auto tangents = normals && material.tangents ? open("TANGENT", 3, 4) : std::nullopt;
        add_vertices(positions, normals, tangents, Deformer(primitive, pose), topology.elements);
    }

    Shape finish() {
        const auto complete = [&]<class T>(std::vector<T>& list, T absent) {
            if (!list.empty()) list.resize(positions_.size(), absent);
        };
        complete(shape_.normals, {});
        complete(shape_.tangents, {});
        complete(shape_.uvs, {});
        complete(shape_.second_uvs, {});
        complete(shape_.colors, white);
        complete(shape_.alphas, 1.0f);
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

    void add_uvs(const Accessor& uvs, Elements elements, std::vector<Uv>& list) const {
        list.resize(positions_.size());
        for (const std::uint32_t i : elements) {
            list.push_back(
                {finite_or_zero(uvs.component(i, 0)), finite_or_zero(uvs.component(i, 1))});
        }
    }

    static float channel(const Accessor& colors, std::uint32_t element, int which) {
        return std::clamp(finite_or_zero(colors.component(element, which)), 0.0f, 1.0f);
    }

    void add_colors(const Accessor& colors, Elements elements) {
        shape_.colors.resize(positions_.size(), white);
        for (const std::uint32_t i : elements) {
            shape_.colors.push_back(
                {channel(colors, i, 0), channel(colors, i, 1), channel(colors, i, 2)});
        }
    }

    void add_alphas(const Accessor& colors, Elements elements) {
        shape_.alphas.resize(positions_.size(), 1);
        for (const std::uint32_t i : elements) shape_.alphas.push_back(channel(colors, i, 3));
    }

    void add_vertices(const Accessor& positions, const std::optional<Accessor>& normals,
                      const std::optional<Accessor>& tangents, const Deformer& deform,
                      Elements elements) {
        if (positions_.empty()) positions_.reserve(elements.size());
        if (normals) shape_.normals.resize(positions_.size());
        if (tangents) shape_.tangents.resize(positions_.size());
        for (const std::uint32_t i : elements) {
            const PosedVertex vertex =
                deform(i, {positions.vec3(i), normals ? normals->vec3(i) : Vec3d{},
                           tangents ? tangents->vec3(i) : Vec3d{}});
            positions_.push_back(vertex.position);
            if (normals) shape_.normals.push_back(scenes::unit_or_zero(vertex.normal));
            if (!tangents) continue;
            const bool is_mirrored = tangents->components() == 4 && tangents->component(i, 3) < 0;
            shape_.tangents.push_back(
                {scenes::unit_or_zero(vertex.tangent), is_mirrored ? -1.f : 1.f});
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
