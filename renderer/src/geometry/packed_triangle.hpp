// What shading needs of a triangle, laid out to be fetched with few cache misses.
#pragma once

#include "wavefront/work_items.hpp"

namespace pluck::renderer {

/// One cache line, in place of a chain of indices, vertices and texture coordinates.
template <class T>
struct alignas(64) PackedTriangle {
    T::Vector corner, edge1, edge2;  ///< As in a WorldTriangle.
    UvTriangle<T> uv;                ///< The first set.
    T::Index patch;                  ///< Through which `Geometry` finds its instance and material.
};

/// In the shape's frame. They lie apart, as flat shapes have none.
template <class T>
struct CornerNormals {
    T::Vector a, b, c;
};

/// The arrays that a `HitPoint` refers to.
struct PackedArrays {
    const PackedTriangle<Scalar>* triangles;
    const CornerNormals<Scalar>* normals;
};

}  // namespace pluck::renderer
