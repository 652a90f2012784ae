// A convex hull that grows a point at a time, and knows its face nearest to zero.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <pluck/accel/mesh.hpp>

namespace pluck::accel {

/// Which faces a point sees is decided exactly, so coplanar and collinear points do no harm.
/// Differences of coordinates must be exact in doubles.
class Polytope {
public:
    struct Face {
        Vec3d normal;   ///< An outward unit vector.
        double offset;  ///< Of its plane from zero; negative if zero is in front of it.
        Triangle corners;
        /// For each edge, the same edge in the face beyond it, as four times that face plus which.
        std::array<std::uint32_t, 3> twins;
        bool removed;
    };

    /// Starts again from points that are not coplanar. `tolerance` bounds the rounding of a point's
    /// height over a face.
    void reset(const std::array<Vec3d, 4>& points, double tolerance);

    /// The face of least offset, which is not given again.
    std::uint32_t take_nearest();

    /// Adds a point that is in front of `face`. `take_nearest` passes over new faces whose offset
    /// exceeds `limit`, which must leave it one.
    void add(Vec3d point, std::uint32_t face, double limit);

    /// In the order they were given.
    std::span<const Vec3d> points() const { return points_; }
    std::span<const Face> faces() const { return faces_; }

private:
    bool sees(const Vec3d& point, const Face& face) const;
    void remove_seen(const Vec3d& point, std::uint32_t face);
    void add_face(Triangle corners, std::array<std::uint32_t, 3> twins);
    void enqueue_from(std::uint32_t first, double limit);

    std::vector<Vec3d> points_;
    std::vector<Face> faces_;
    std::vector<std::pair<double, std::uint32_t>> heap_;
    std::vector<std::uint32_t> horizon_, pending_;
    double tolerance_ = 0;
};

}  // namespace pluck::accel
