// The space that a mesh encloses, however its triangles face.
#pragma once

#include "core/topology/shells.hpp"
#include "proximity/wide/layout/winding.hpp"

namespace pluck::accel {

struct Containment {
    bool inside = false;
    /// Whether holes leave the point neither clearly inside nor clearly outside.
    bool in_doubt = false;
};

/// Points are relative to the mesh's origin.
class Solid {
public:
    /// Refers to both, which must outlive it.
    Solid(const Mesh& mesh, const PreciseLeaves& leaves)
        : Solid(mesh, leaves, Shells(mesh, FaceGraph(mesh))) {}

    Containment locate(Vec3d point) const;

    /// For a point on a triangle: whether the solid lies all around it, as where parts overlap.
    bool buries(Vec3d point) const;

    /// Whether nearly all of the surface parts an inside from an outside.
    bool has_inside() const;

private:
    Solid(const Mesh& mesh, const PreciseLeaves& leaves, const Shells& shells);

    const Mesh& mesh_;
    std::vector<std::int8_t> weights_;
    WindingNumbers winding_;
    bool sealed_, holds_space_;
};

}  // namespace pluck::accel
