#include "built_in/scene_builder.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "scene/part_list.hpp"

namespace pluck::scenes {
namespace {

// Which of the spans between `count` evenly spaced points holds t, and how far along it t is.
std::pair<std::size_t, double> span_at(std::size_t count, double t) {
    const double position = std::clamp(t, 0.0, 1.0) * (count - 1);
    const std::size_t index = std::min(static_cast<std::size_t>(position), count - 2);
    return {index, position - index};
}

void add_floor_quarter(MeshBuilder& builder, Vec3d right, double half_side) {
    constexpr int rings = 8;
    const Vec3d near = cross(right, Vec3d{0, 1, 0});
    double tile = half_side / 2;
    const auto at = [&](double x, double z) {
        return builder.add_vertex((right * x + near * z) * tile);
    };
    const auto add_tile = [&](double x, double z) {
        const std::array corners{at(x, z), at(x, z + 1), at(x + 1, z + 1), at(x + 1, z)};
        builder.add_quad(corners[0], corners[1], corners[2], corners[3]);
    };
    for (int ring = 0; ring < rings; ++ring, tile /= 2) {
        add_tile(1, 1);
        // Two smaller tiles border on each of these, so it is a fan about the point where they
        // meet.
        for (const double x : {-1, 0}) {
            const std::array fan{at(x + 0.5, 1), at(x, 1), at(x, 2), at(x + 1, 2), at(x + 1, 1)};
            for (int i = 1; i < 4; ++i) builder.add_triangle(fan[0], fan[i], fan[i + 1]);
        }
    }
    for (const double x : {0, 1}) {
        for (const double z : {0, 1}) add_tile(x, z);
    }
}

}  // namespace

std::uint32_t SceneBuilder::use_material(const Material& added) {
    material = static_cast<std::uint32_t>(scene.materials.size());
    scene.materials.push_back(added);
    return material;
}

void SceneBuilder::start_part(std::string_view name) {
    end_part();
    part_name = name;
}

void SceneBuilder::end_part() {
    extend_runs_to(scene, triangles.size(), [&] { return add_part(scene, part_name); });
}

void SceneBuilder::set_camera(Vec3d eye, Vec3d look_at, double fov, int width, int height) {
    const double aspect = static_cast<double>(width) / height;
    scene.camera = Camera{.eye = eye, .look_at = look_at, .fov = fov, .aspect = aspect};
    scene.settings.width = width;
    scene.settings.height = height;
}

void SceneBuilder::add_sun(Vec3d from, Rgb irradiance, double width) {
    scene.lights.push_back({.type = LightType::sun,
                            .intensity = irradiance,
                            .direction = -from,
                            .angular_diameter = width});
}

void SceneBuilder::add_sky(Rgb horizon, Rgb zenith) {
    constexpr int rows = 64, columns = 2;
    Image map(columns, rows);
    for (int row = 0; row < rows; ++row) {
        const double elevation = std::max(0.0, std::cos(std::numbers::pi * (row + 0.5) / rows));
        const auto haze = static_cast<float>(std::pow(1 - elevation, 4));
        const Rgb color = zenith + (horizon - zenith) * haze;
        for (int column = 0; column < columns; ++column) map.set_rgb(column, row, color);
    }
    scene.environment = Environment{.image = std::make_shared<Image>(std::move(map))};
}

// Tiles halve from ring to ring towards the middle. Triangles larger than what stands on them would
// swell every box on the way down to them, and their rounding errors would show.
void SceneBuilder::add_floor(double half_side) {
    start_part("floor");
    for (const Vec3d right : {Vec3d{1, 0, 0}, {0, 0, 1}, {-1, 0, 0}, {0, 0, -1}}) {
        add_floor_quarter(*this, right, half_side);
    }
}

Rgb web_color(std::uint32_t code) {
    const auto channel = [code](int shift) {
        return srgb_to_linear((code >> shift & 255) / 255.f);
    };
    return {channel(16), channel(8), channel(0)};
}

Rgb color_ramp(std::span<const std::uint32_t> codes, double t) {
    const auto [i, share] = span_at(codes.size(), t);
    const auto s = static_cast<float>(share);
    return web_color(codes[i]) * (1 - s) + web_color(codes[i + 1]) * s;
}

Material matte(Rgb color) {
    return {.base_color = color};
}

Material plastic(Rgb color, float roughness) {
    return {.base_color = color, .specular = {0.04f, 0.04f, 0.04f}, .roughness = roughness};
}

Material metal(Rgb color, float roughness) {
    return {.base_color = color, .metallic = 1, .roughness = roughness};
}

Material glass(Rgb tint) {
    return {.base_color = tint, .transmission = 1, .roughness = 0};
}

Material lamp(Rgb radiance) {
    return {.emission = radiance};
}

Vec3d curve_through(std::span<const Vec3d> points, double t) {
    const auto [i, s] = span_at(points.size(), t);
    const Vec3d from = points[i], to = points[i + 1], chord = to - from;
    const Vec3d leaving = i > 0 ? (to - points[i - 1]) * 0.5 : chord;
    const Vec3d arriving = i + 2 < points.size() ? (points[i + 2] - from) * 0.5 : chord;
    return from + chord * s +
           ((leaving - chord) * (1 - s) - (arriving - chord) * s) * (s * (1 - s));
}

Vec3d around_y(double u, double radius, double height) {
    return {radius * std::sin(full_turn * u), height, radius * std::cos(full_turn * u)};
}

Grid cylinder_grid(double triangles, double aspect) {
    const int columns = std::max(4, static_cast<int>(std::sqrt(triangles / 2 * aspect)));
    const int rows = std::max(3, static_cast<int>(std::lround(triangles / 2 / columns)));
    return {.columns = columns, .rows = rows, .closed_u = true};
}

void add_lathe(MeshBuilder& builder, std::span<const Vec3d> profile, double triangles) {
    add_grid(builder, cylinder_grid(triangles, 1.3), [profile](double u, double v) {
        const Vec3d point = curve_through(profile, v);
        return around_y(u, point.x, point.y);
    });
}

void add_limb(MeshBuilder& builder, std::span<const Vec3d> spine, std::span<const Vec3d> radii,
              double triangles) {
    const Grid grid = cylinder_grid(triangles, 0.5);
    std::vector<TubePoint> path(grid.rows);
    for (int row = 0; row < grid.rows; ++row) {
        const double t = row / (grid.rows - 1.0);
        path[row] = {curve_through(spine, t), curve_through(radii, t).x};
    }
    add_tube(builder, path, grid.columns, TubeEnds::capped);
}

int sphere_frequency(double triangles) {
    return std::max(1, static_cast<int>(std::lround(std::sqrt(triangles / 20))));
}

}  // namespace pluck::scenes
