// A robed, winged figure on a pedestal, meshed about as evenly as a scan.
#include <array>
#include <cmath>

#include "built_in/generators.hpp"

namespace pluck::scenes {
namespace {

// From 0 in the creases to 1 on the rounded crests between them.
double pleat(double turns) {
    const double wave = std::sin(std::numbers::pi * turns);
    return std::sqrt(wave * wave + 0.02);
}

void add_pedestal(SceneBuilder& builder, double triangles) {
    constexpr Vec3d profile[]{{0.66, -0.6},  {0.66, -0.53}, {0.6, -0.51},  {0.6, -0.46},
                              {0.52, -0.43}, {0.49, -0.4},  {0.49, -0.26}, {0.49, -0.13},
                              {0.53, -0.1},  {0.58, -0.06}, {0.58, -0.01}, {0.53, 0},
                              {0.4, 0},      {0, 0}};
    add_grid(builder, cylinder_grid(triangles, 4), [&](double u, double v) {
        const Vec3d point = curve_through(profile, v);
        const double fluted = std::clamp(4 - 30 * std::abs(point.y + 0.265), 0.0, 1.0);
        return around_y(u, point.x - 0.022 * fluted * pleat(32 * u), point.y);
    });
}

void add_robe(SceneBuilder& builder, double triangles) {
    // Half the width, the height, and half the depth.
    constexpr Vec3d section[]{{0.38, 0, 0.35},      {0.27, 0.16, 0.25}, {0.215, 0.45, 0.19},
                              {0.2, 0.75, 0.16},    {0.19, 0.98, 0.14}, {0.125, 1.2, 0.1},
                              {0.155, 1.38, 0.125}, {0.175, 1.5, 0.09}, {0.12, 1.56, 0.06},
                              {0.045, 1.6, 0.043},  {0.04, 1.7, 0.04}};
    add_grid(builder, cylinder_grid(triangles, 0.9), [&](double u, double v) {
        const Vec3d size = curve_through(section, v);
        const double y = size.y, angle = full_turn * u;
        const double swept = u + 0.075 * std::sin(2.4 * y) + 0.018 * std::sin(3 * angle + 3.5 * y);
        const double folds = pleat(13 * swept) + 0.4 * pleat(31 * swept + std::sin(5 * y)) +
                             0.08 * pleat(120 * swept);
        const double depth = std::clamp((1.58 - y) * 4, 0.0, 1.0) * (0.27 - 0.13 * y);
        const double swell = 1 + depth * (folds - 0.9);
        const double sway = 0.035 * std::sin(full_turn * (y - 1.2) / 1.2) * std::max(0.0, 1.2 - y);
        return Vec3d{size.x * swell * std::sin(angle) + sway, y, size.z * swell * std::cos(angle)};
    });
}

// An oval, with a nose and brow in front and waved hair elsewhere.
void add_head(SceneBuilder& builder, double triangles) {
    add_grid(builder, cylinder_grid(triangles, 1.5), [](double u, double v) {
        const double latitude = std::numbers::pi * (v - 0.5);
        const Vec3d p = around_y(u, std::cos(latitude), std::sin(latitude));
        const auto bump = [&](double x, double y, double width, double height) {
            const double dx = (std::abs(p.x) - x) / width, dy = (p.y - y) / height;
            return p.z > 0 ? std::exp(-dx * dx - dy * dy) : 0;
        };
        const double face = 0.15 * bump(0, -0.17, 0.11, 0.2) - 0.08 * bump(0.33, 0.08, 0.2, 0.11) +
                            0.05 * bump(0, -0.48, 0.2, 0.06) + 0.12 * bump(0, -0.78, 0.3, 0.17);
        const double hair = std::clamp(8 * (0.42 + 0.55 * p.y - p.z), 0.0, 1.0);
        const double waves = 0.12 + 0.06 * pleat(7 * p.x + 0.5 * std::sin(7 * p.y + 5 * p.z));
        return Vec3d{0, 1.735, 0.015} + p * Vec3d{0.07, 0.098, 0.08} * (1 + face + hair * waves);
    });
}

// `side` is 1 or -1, here and below.
void add_arm(SceneBuilder& builder, double side, double triangles) {
    const Vec3d spine[]{{0.11 * side, 1.51, 0},    {0.2 * side, 1.46, 0},
                        {0.235 * side, 1.3, 0.02}, {0.22 * side, 1.19, 0.09},
                        {0.13 * side, 1.2, 0.21},  {0.07 * side, 1.22, 0.27},
                        {0.01 * side, 1.2, 0.3}};
    constexpr Vec3d radii[]{{0.045}, {0.052}, {0.045}, {0.041}, {0.03}, {0.027}, {0.012}};
    add_limb(builder, spine, radii, triangles);
}

// A flattened spindle with a raised shaft and slanting barbs, facing about +z.
void add_feather(SceneBuilder& builder, Vec3d root, Vec3d along, double width, double triangles) {
    const Vec3d across = normalize(cross(along, Vec3d{0, 0, 1}));
    const Vec3d face = normalize(cross(across, along));
    const double reach = length(along);
    add_grid(builder, cylinder_grid(triangles, 0.4), [&](double u, double v) {
        const double outline = std::sqrt(std::max(0.0, std::sin(std::numbers::pi * v * v)));
        const Vec3d ring = around_y(u, width * outline, 0);
        const double off_shaft = std::abs(ring.x) / width;
        const double thickness = 0.17 + 0.1 * std::exp(-60 * off_shaft * off_shaft) +
                                 0.03 * pleat(55 * reach * v - 3 * off_shaft);
        return root + along * v + across * ring.x +
               face * (ring.z * thickness + 0.12 * reach * v * v - 0.3 * std::abs(ring.x));
    });
}

// Rows of ever shorter feathers fan out from a bone that rises from the shoulder blade.
void add_wing(SceneBuilder& builder, double side, double triangles) {
    const Vec3d bone[]{{0.05 * side, 1.38, -0.1},
                       {0.22 * side, 1.58, -0.2},
                       {0.33 * side, 1.9, -0.24},
                       {0.52 * side, 2.18, -0.22}};
    constexpr Vec3d bone_radii[]{{0.05}, {0.045}, {0.035}, {0.008}};
    constexpr std::array row_lengths{1.0, 0.68, 0.43, 0.22};
    constexpr int per_row = 19;
    add_limb(builder, bone, bone_radii, 0.03 * triangles);
    for (std::size_t row = 0; row < row_lengths.size(); ++row) {
        for (int i = 0; i < per_row; ++i) {
            const double t = (i + 0.5 * (row % 2)) / (per_row - 0.5), angle = 0.3 + 2 * t * t;
            const double reach = row_lengths[row] * (0.62 + 0.12 * std::sin(3.4 * t));
            const Vec3d along{side * std::sin(angle), -std::cos(angle), -0.15 + 0.03 * row};
            add_feather(builder, curve_through(bone, t) + Vec3d{0, 0, 0.012 * row}, along * reach,
                        0.046 - 0.006 * row, 0.97 * triangles * row_lengths[row] / 2.33 / per_row);
        }
    }
}

void add_gilding(SceneBuilder& builder, double triangles) {
    builder.use_material(metal(gold, 0.25f));
    add_sphere(builder, {0, 1.29, 0.29}, 0.072, sphere_frequency(triangles / 2));
    const Grid ring = cylinder_grid(triangles / 2, 10);
    const std::uint32_t first = builder.next_vertex();
    add_torus(builder, 0.175, 0.011, ring.columns, ring.rows);
    builder.move(first, Transform{.translation = {0, 1.78, -0.09}} *
                            rotation_about({1, 0, 0}, full_turn / 4));
}

}  // namespace

void generate_statue(SceneBuilder& builder) {
    const double triangles = std::max(builder.budget, 4000.0);
    builder.start_part("pedestal");
    builder.use_material(plastic(web_color(0x485058), 0.35f));
    add_pedestal(builder, 0.1 * triangles);
    builder.start_part("figure");
    builder.use_material(plastic(web_color(0xE8E0D4), 0.4f));
    if (builder.user_mesh) {
        add_fitted_mesh(builder, *builder.user_mesh, {{-0.8, 0, -0.8}, {0.8, 2.4, 0.8}});
    } else {
        add_robe(builder, 0.3 * triangles);
        add_head(builder, 0.03 * triangles);
        for (const double side : {-1.0, 1.0}) {
            add_arm(builder, side, 0.015 * triangles);
            add_wing(builder, side, 0.26 * triangles);
        }
        add_gilding(builder, 0.02 * triangles);
    }
    builder.move(0, {.translation = {0, 0.6, 0}});
    builder.use_material(matte(web_color(0x38404C)));
    builder.add_floor(200);
    builder.add_sky({0.07f, 0.085f, 0.125f}, {0.05f, 0.07f, 0.14f});
    builder.add_sun({-0.9, 0.8, 0.6}, {3.1f, 2.7f, 2.2f}, 8);
    builder.add_sun({1, 0.35, -0.1}, {0.5f, 0.7f, 1.1f}, 15);
    builder.set_camera({1.5, 1.5, 6.4}, {0, 1.62, 0}, 32, 800, 1000);
}

}  // namespace pluck::scenes
