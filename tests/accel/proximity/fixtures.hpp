// Small meshes and loops that the proximity tests share.
#pragma once

#include <doctest/doctest.h>

#include <numbers>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include <pluck/accel/proximity.hpp>

#include "accel/proximity/oracle.hpp"
#include "support/random.hpp"

namespace pluck::test {

template <class Check>
void for_each_preset(const Check& check) {
    for (const ProximityPreset& preset : proximity_presets()) {
        INFO("preset: ", std::string(preset.name));
        check(preset.name);
    }
}

inline Transform shifted(Vec3d offset, Transform pose = {}) {
    pose.translation += offset;
    return pose;
}

/// Unwelded, as from an STL file.
inline Mesh loose_mesh(const std::vector<WorldTriangle>& corners) {
    std::vector<Vec3d> positions;
    std::vector<Triangle> triangles;
    for (const WorldTriangle& triangle : corners) {
        const auto first = static_cast<std::uint32_t>(positions.size());
        positions.insert(positions.end(), triangle.begin(), triangle.end());
        triangles.push_back({first, first + 1, first + 2});
    }
    return Mesh::from_positions(positions, triangles);
}

inline std::vector<WorldTriangle> cube_faces(double low, double high) {
    std::vector<WorldTriangle> faces;
    for (int axis = 0; axis < 3; ++axis) {
        const auto at = [axis](double depth, double u, double v) {
            Vec3d point;
            point[axis] = depth;
            point[(axis + 1) % 3] = u;
            point[(axis + 2) % 3] = v;
            return point;
        };
        faces.push_back({at(high, low, low), at(high, high, low), at(high, high, high)});
        faces.push_back({at(high, low, low), at(high, high, high), at(high, low, high)});
        faces.push_back({at(low, low, low), at(low, high, high), at(low, high, low)});
        faces.push_back({at(low, low, low), at(low, low, high), at(low, high, high)});
    }
    return faces;
}

/// Around the z axis, with radii 1 and `tube`, and `4 * steps * steps` triangles.
inline std::vector<WorldTriangle> torus_faces(int steps, double tube = 0.2) {
    const auto at = [=](int i, int j) {
        const double around = std::numbers::pi * (i % (2 * steps)) / steps;
        const double across = 2 * std::numbers::pi * (j % steps) / steps;
        const double radius = 1 + tube * std::cos(across);
        return Vec3d{radius * std::cos(around), radius * std::sin(around), tube * std::sin(across)};
    };
    std::vector<WorldTriangle> faces;
    for (int i = 0; i < 2 * steps; ++i) {
        for (int j = 0; j < steps; ++j) {
            faces.push_back({at(i, j), at(i + 1, j), at(i + 1, j + 1)});
            faces.push_back({at(i, j), at(i + 1, j + 1), at(i, j + 1)});
        }
    }
    return faces;
}

/// Scattered through [-1, 1]^3: triangles of very unequal size, slivers, segments and points.
inline std::vector<WorldTriangle> rubble_faces(int count, Random& random) {
    std::vector<WorldTriangle> faces;
    for (int i = 0; i < count; ++i) {
        const double size = std::pow(10, random.uniform(-2.5, -0.2));
        const Vec3d a = random.in_cube(), b = a + random.in_cube(size);
        switch (i % 8) {
            case 0:
                faces.push_back({a, a, i % 16 == 0 ? a : b});
                break;
            case 1:
                faces.push_back({a, b, (a + b) / 2.0 + random.in_cube(size * 1e-6)});
                break;
            default:
                faces.push_back({a, b, a + random.in_cube(size)});
        }
    }
    return faces;
}

inline std::vector<WorldTriangle> joined(std::vector<WorldTriangle> faces,
                                         const std::vector<WorldTriangle>& more) {
    for (const WorldTriangle& face : more) faces.push_back(face);
    return faces;
}

/// Each triangle is turned over with this probability.
inline std::vector<WorldTriangle> turned_over(std::vector<WorldTriangle> faces, double share = 1,
                                              std::uint64_t seed = 1) {
    Random random(seed);
    for (WorldTriangle& face : faces) {
        if (random.uniform() < share) std::swap(face[1], face[2]);
    }
    return faces;
}

inline std::vector<WorldTriangle> mapped(std::vector<WorldTriangle> faces, double scale,
                                         Vec3d offset = {}) {
    for (WorldTriangle& face : faces) {
        for (Vec3d& corner : face) corner = corner * scale + offset;
    }
    return faces;
}

}  // namespace pluck::test
