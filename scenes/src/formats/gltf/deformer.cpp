#include "formats/gltf/deformer.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace pluck::gltf {
namespace {

/// The normal goes through the cofactors, which exist even for a map that flattens.
PosedVertex moved(const Transform& t, const PosedVertex& vertex) {
    const Transform cofactors{cross(t.y, t.z), cross(t.z, t.x), cross(t.x, t.y), {}};
    return {t.point(vertex.position), cofactors.vector(vertex.normal), t.vector(vertex.tangent)};
}

}  // namespace

Deformer::Deformer(const Primitive& primitive, const Pose& pose) : pose_(pose) {
    for (std::size_t i = 0; i < std::min(primitive.target_count(), pose.morph_weights.size());
         ++i) {
        if (pose.morph_weights[i] == 0) continue;
        if (targets_.size() == max_active_targets) {
            throw FormatError(fmt::format("a mesh blends more than the limit of {} morph targets",
                                          max_active_targets));
        }
        targets_.push_back({pose.morph_weights[i], primitive.displacements(i, "POSITION"),
                            primitive.displacements(i, "NORMAL"),
                            primitive.displacements(i, "TANGENT")});
    }
    for (int set = 0; !pose.joints.empty(); ++set) {
        const auto joints = primitive.attribute(fmt::format("JOINTS_{}", set), 4, 4);
        const auto weights = primitive.attribute(fmt::format("WEIGHTS_{}", set), 4, 4);
        if (!joints || !weights) break;
        influences_.push_back({joints->require_indices(), *weights});
    }
}

Transform Deformer::blended_joints(std::size_t element) const {
    Transform sum{{}, {}, {}, {}};
    double total = 0;
    for (const auto& [joints, weights] : influences_) {
        for (int i = 0; i < 4; ++i) {
            const double weight = weights.component(element, i);
            if (weight == 0) continue;
            const auto joint = static_cast<std::size_t>(joints.component(element, i));
            if (joint >= pose_.joints.size()) {
                throw FormatError(fmt::format("a vertex uses joint {} of a skin that has {}", joint,
                                              pose_.joints.size()));
            }
            const Transform& t = pose_.joints[joint];
            sum = {sum.x + t.x * weight, sum.y + t.y * weight, sum.z + t.z * weight,
                   sum.translation + t.translation * weight};
            total += weight;
        }
    }
    if (total == 0) return {};
    return {sum.x / total, sum.y / total, sum.z / total, sum.translation / total};
}

PosedVertex Deformer::operator()(std::size_t element, PosedVertex vertex) const {
    for (const auto& [weight, positions, normals, tangents] : targets_) {
        if (positions) vertex.position += positions->vec3(element) * weight;
        if (normals) vertex.normal += normals->vec3(element) * weight;
        if (tangents) vertex.tangent += tangents->vec3(element) * weight;
    }
    if (!influences_.empty()) vertex = moved(blended_joints(element), vertex);
    return pose_.last_transform ? moved(*pose_.last_transform, vertex) : vertex;
}

}  // namespace pluck::gltf
