// Shapes and placements that the tests of motion and depth share.
#pragma once

#include <cmath>
#include <numbers>
#include <vector>

#include <pluck/accel/rotation.hpp>

#include "accel/proximity/fixtures.hpp"

namespace pluck::test {

inline ProximityTree tree_of_faces(const std::vector<WorldTriangle>& faces) {
    return ProximityTree(loose_mesh(faces));
}

inline Transform turned_about(Vec3d axis, double radians) {
    return rotation_from_axis_angle(axis, radians, AngleUnit::radians);
}

/// `turn` about `center` rather than zero.
inline Transform turned_around(Vec3d center, const Transform& turn) {
    return shifted(center - turn.vector(center), turn);
}

inline std::vector<WorldTriangle> posed_faces(std::vector<WorldTriangle> faces,
                                              const Transform& pose) {
    for (WorldTriangle& face : faces) {
        for (Vec3d& corner : face) corner = pose.point(corner);
    }
    return faces;
}

/// The quadrilaterals between the points `at(i, j)`, each as two triangles.
template <class At>
std::vector<WorldTriangle> grid_faces(int columns, int rows, const At& at) {
    std::vector<WorldTriangle> faces;
    for (int i = 0; i < columns; ++i) {
        for (int j = 0; j < rows; ++j) {
            faces.push_back({at(i, j), at(i + 1, j), at(i + 1, j + 1)});
            faces.push_back({at(i, j), at(i + 1, j + 1), at(i, j + 1)});
        }
    }
    return faces;
}

/// Each side has `2 * steps * steps` triangles.
inline std::vector<WorldTriangle> block_faces(Vec3d low, Vec3d high, int steps = 1) {
    std::vector<WorldTriangle> faces;
    for (int side = 0; side < 6; ++side) {
        const auto at = [=](int i, int j) {
            Vec3d share;
            share[side / 2] = side % 2;
            share[(side / 2 + 2 - side % 2) % 3] = static_cast<double>(i) / steps;
            share[(side / 2 + 1 + side % 2) % 3] = static_cast<double>(j) / steps;
            return low + (high - low) * share;
        };
        faces = joined(faces, grid_faces(steps, steps, at));
    }
    return faces;
}

/// A line of points (radius, 0, z), turned about the z axis in `sides` steps.
inline std::vector<WorldTriangle> lathed_faces(const std::vector<Vec3d>& profile, int sides) {
    return grid_faces(sides, static_cast<int>(profile.size()) - 1, [&](int i, int j) {
        const double angle = 2 * std::numbers::pi * (i % sides) / sides;
        const auto [radius, unused, z] = profile[j];
        return Vec3d{radius * std::cos(angle), radius * std::sin(angle), z};
    });
}

inline std::vector<WorldTriangle> rod_faces(double radius, double half_length, int sides) {
    const double r = radius, h = half_length;
    return lathed_faces({{0, 0, -h}, {r, 0, -h}, {r, 0, h}, {0, 0, h}}, sides);
}

inline std::vector<WorldTriangle> ellipsoid_faces(Vec3d radii, int rings) {
    std::vector<Vec3d> profile;
    for (int j = 0; j <= rings; ++j) {
        const double angle = std::numbers::pi * j / rings;
        profile.push_back({j == rings ? 0 : std::sin(angle), 0, -std::cos(angle)});
    }
    return posed_faces(lathed_faces(profile, 2 * rings),
                       {{radii.x, 0, 0}, {0, radii.y, 0}, {0, 0, radii.z}, {}});
}

/// The unit of length of a trial, and where its meshes are stored.
struct Setting {
    double scale;
    Vec3d center;

    ProximityTree tree(const std::vector<WorldTriangle>& faces) const {
        return tree_of_faces(mapped(faces, scale, center));
    }

    /// Turns about the centre, and moves in this unit.
    Transform pose(const Transform& turn, Vec3d offset) const {
        return shifted(offset * scale, turned_around(center, turn));
    }

    /// What the rounding of doubles may come to, with room to spare.
    double noise() const { return 1e-11 * scale + 1e-12 * length(center); }
};

inline constexpr Setting all_settings[] = {{1, {}}, {1e-6, {}}, {1e6, {}}, {1, {4e5, -5e6, 300}}};

}  // namespace pluck::test
