// Morph targets and skins, in the pose that a glTF file has before any animation.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <pluck/accel/transform.hpp>

#include "formats/gltf/primitive.hpp"

namespace pluck::gltf {

/// What makes one node's copy of a mesh differ from another's. Default-constructed: no change.
struct Pose {
    std::span<const double> morph_weights;
    /// Per joint of the skin, from the mesh to the world.
    std::span<const Transform> joints;
    /// Applied last. For a transform that flattens, which an instance cannot have, or one that
    /// undoes the mirroring of the joints.
    std::optional<Transform> last_transform;
};

struct PosedVertex {
    Vec3d position;
    /// Of any length.
    Vec3d normal, tangent;
};

/// Poses the vertices of one primitive. Throws FormatError.
class Deformer {
public:
    /// The most morph targets of a primitive whose weight is not zero.
    static constexpr std::size_t max_active_targets = 256;

    Deformer(const Primitive& primitive, const Pose& pose);

    PosedVertex operator()(std::size_t element, PosedVertex vertex) const;

private:
    struct Target {
        double weight;
        std::optional<Accessor> positions, normals, tangents;
    };
    struct Influences {
        Accessor joints, weights;
    };

    Transform blended_joints(std::size_t element) const;

    Pose pose_;
    std::vector<Target> targets_;
    std::vector<Influences> influences_;
};

}  // namespace pluck::gltf
