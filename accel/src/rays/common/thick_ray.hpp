// How floats rule triangles out for a ray that is given more precisely.
#pragma once

#include <cstdint>

#include <pluck/accel/ray.hpp>

namespace pluck::accel {

/// The points within `radius` of a traceable ray, along each axis. The radius is at least 2^-22 of
/// the coordinates of the ray's origin and of the mesh, so that it covers the tests' own rounding.
struct ThickRay {
    Ray ray;
    float radius = 0;
};

/// Is shown each triangle that a thick ray may meet, roughly nearest first and perhaps repeatedly.
class CandidateVisitor {
public:
    /// Returns the ray's `t_max` from here on, which is neither negative nor infinite.
    virtual float visit(std::uint32_t triangle) = 0;

protected:
    ~CandidateVisitor() = default;
};

}  // namespace pluck::accel
