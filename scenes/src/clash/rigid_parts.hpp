// A scene's parts as rigid copies of as few meshes as will do.
//
// Proximity queries take rigid poses only. So each transform is factored into a rotation and a
// stretch, which holds any scale, mirror and shear. The stretch goes into a prototype's vertices,
// and parts with the same triangles and stretch share that prototype.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <pluck/scenes/scene.hpp>

namespace pluck::scenes {

/// The triangles of one shape that a part has.
struct Patch {
    const Mesh* mesh = nullptr;
    /// Each from a first triangle up to an end.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> ranges;
    /// A round point nearby, relative to the mesh's origin. Measuring from it keeps the detail of a
    /// small part in a large mesh.
    Vec3d anchor;
    /// Relative to the anchor.
    Box3d bounds;
    std::uint64_t triangles = 0;
};

/// The geometry of one or more parts, in a frame of its own.
struct Prototype {
    struct Piece {
        std::uint32_t patch = 0;
        /// From the patch's anchor to the prototype's frame.
        Transform stretch;
    };

    std::vector<Piece> pieces;
    Box3d bounds;
    std::uint64_t triangles = 0;
};

struct RigidPart {
    std::uint32_t prototype = 0;
    Transform pose;
    /// No point of the posed prototype is further than this from where the scene means it to be.
    double error = 0;
};

struct RigidParts {
    std::vector<Patch> patches;
    std::vector<Prototype> prototypes;
    /// One for each part of the scene.
    std::vector<RigidPart> parts;
    /// How many triangles may have trees at once, in memory of the order of the scene's own.
    std::uint64_t triangle_budget = 0;

    Mesh mesh_of(const Prototype& prototype) const;
};

/// Refers to the scene's meshes. Throws InputError as `checked_runs`.
RigidParts rigid_parts_of(const Scene& scene);

}  // namespace pluck::scenes
