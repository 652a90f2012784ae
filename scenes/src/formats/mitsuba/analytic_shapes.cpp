#include "formats/mitsuba/analytic_shapes.hpp"

#include <cmath>
#include <cstdint>
#include <numbers>
#include <utility>
#include <vector>

namespace pluck::mitsuba {
namespace {

using std::numbers::pi;

struct SurfacePoint {
    Vec3d position, normal;
    Uv uv;
};

class Surface {
public:
    /// `point` takes s and t from 0 to 1. The front is the side of cross(d/ds, d/dt).
    template <class Point>
    void add_patch(int columns, int rows, Point point) {
        const auto first = static_cast<std::uint32_t>(points_.size());
        for (int row = 0; row <= rows; ++row) {
            for (int column = 0; column <= columns; ++column) {
                points_.push_back(point(1.0 * column / columns, 1.0 * row / rows));
            }
        }
        const auto stride = static_cast<std::uint32_t>(columns + 1);
        for (int row = 0; row < rows; ++row) {
            for (int column = 0; column < columns; ++column) {
                const std::uint32_t corner = first + row * stride + column;
                add_unless_degenerate({corner, corner + 1, corner + stride + 1});
                add_unless_degenerate({corner, corner + stride + 1, corner + stride});
            }
        }
    }

    double area() const { return area_; }

    Shape take_shape(Vec3d scale) && {
        Shape shape;
        std::vector<Vec3f> vertices;
        for (const auto& [p, normal, uv] : points_) {
            vertices.push_back(Vec3f(Vec3d{p.x * scale.x, p.y * scale.y, p.z * scale.z}));
            if (normal != Vec3d{}) shape.normals.push_back(Vec3f(normal));
            shape.uvs.push_back(uv);
        }
        shape.mesh = Mesh(std::move(vertices), std::move(triangles_));
        return shape;
    }

private:
    void add_unless_degenerate(const Triangle& t) {
        const Vec3d a = points_[t[0]].position;
        const double twice = length(cross(points_[t[1]].position - a, points_[t[2]].position - a));
        if (twice > 0) triangles_.push_back(t);
        area_ += twice / 2;
    }

    std::vector<SurfacePoint> points_;
    std::vector<Triangle> triangles_;
    double area_ = 0;
};

Uv uv_of(double u, double v) {
    return {static_cast<float>(u), static_cast<float>(v)};
}

/// Exactly the same point at both ends, so that the seam is watertight.
Vec3d on_circle(double turns) {
    const double angle = turns == 1 ? 0 : 2 * pi * turns;
    return {std::cos(angle), std::sin(angle), 0};
}

Shape tessellate_rectangle() {
    Surface surface;
    surface.add_patch(1, 1, [](double s, double t) {
        return SurfacePoint{{2 * s - 1, 2 * t - 1, 0}, {}, uv_of(s, t)};
    });
    return std::move(surface).take_shape({1, 1, 1});
}

Shape tessellate_cube() {
    // Each face's normal, and the way that u grows on it.
    constexpr Vec3d faces[6][2] = {{{0, -1, 0}, {0, 0, 1}}, {{0, 1, 0}, {-1, 0, 0}},
                                   {{1, 0, 0}, {0, 1, 0}},  {{0, 0, 1}, {0, 1, 0}},
                                   {{-1, 0, 0}, {0, 1, 0}}, {{0, 0, -1}, {0, -1, 0}}};
    Surface surface;
    for (const auto& face : faces) {
        surface.add_patch(1, 1, [&](double s, double t) {
            const Vec3d across = face[1] * (2 * s - 1) + cross(face[0], face[1]) * (2 * t - 1);
            return SurfacePoint{face[0] + across, {}, uv_of(s, 1 - t)};
        });
    }
    return std::move(surface).take_shape({1, 1, 1});
}

Shape tessellate_disk(int segments, bool keep_area) {
    Surface surface;
    surface.add_patch(1, segments, [](double radius, double turns) {
        return SurfacePoint{on_circle(turns) * radius, {}, uv_of(radius, turns)};
    });
    const double scale = keep_area ? std::sqrt(pi / surface.area()) : 1;
    return std::move(surface).take_shape({scale, scale, 1});
}

Shape tessellate_sphere(int segments, bool keep_area) {
    Surface surface;
    surface.add_patch(segments, segments / 2, [](double turns, double t) {
        const double radius = t == 1 ? 0 : std::sin(pi * t);
        const Vec3d point = on_circle(turns) * radius - Vec3d{0, 0, std::cos(pi * t)};
        return SurfacePoint{point, point, uv_of(turns, 1 - t)};
    });
    const double scale = keep_area ? std::sqrt(4 * pi / surface.area()) : 1;
    return std::move(surface).take_shape({scale, scale, scale});
}

Shape tessellate_cylinder(int segments, bool keep_area) {
    Surface surface;
    surface.add_patch(segments, 1, [](double turns, double z) {
        return SurfacePoint{on_circle(turns) + Vec3d{0, 0, z}, on_circle(turns), uv_of(turns, z)};
    });
    const double scale = keep_area ? 2 * pi / surface.area() : 1;
    return std::move(surface).take_shape({scale, scale, 1});
}

}  // namespace

Shape tessellate(AnalyticShape kind, int segments, bool keep_area) {
    switch (kind) {
        case AnalyticShape::rectangle:
            return tessellate_rectangle();
        case AnalyticShape::cube:
            return tessellate_cube();
        case AnalyticShape::disk:
            return tessellate_disk(segments, keep_area);
        case AnalyticShape::sphere:
            return tessellate_sphere(segments, keep_area);
        case AnalyticShape::cylinder:
            return tessellate_cylinder(segments, keep_area);
    }
    return {};
}

}  // namespace pluck::mitsuba
