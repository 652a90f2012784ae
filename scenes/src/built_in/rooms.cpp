// Two rooms: the Cornell box, and a mirror knot among coloured tiles.
#include <array>
#include <cmath>

#include "built_in/generators.hpp"

namespace pluck::scenes {
namespace {

// Four walls and a top over a footprint of (x, 0, z), counter-clockwise when seen from above.
void add_block(SceneBuilder& builder, const std::array<Vec3d, 4>& feet, double height) {
    const Vec3d up{0, height, 0};
    add_quad(builder, feet[0] + up, feet[1] + up, feet[2] + up, feet[3] + up);
    for (int i = 0; i < 4; ++i) {
        const Vec3d a = feet[i], b = feet[(i + 1) % 4];
        add_quad(builder, a, b, b + up, a + up);
    }
}

// The front is the side of cross(across, up). The colours run along the diagonal.
void add_tiled_wall(SceneBuilder& builder, Vec3d corner, Vec3d across, Vec3d up,
                    const std::array<std::uint32_t, 3>& colors) {
    constexpr int tiles = 6;
    const Vec3d u = across / double{tiles}, v = up / double{tiles};
    for (int row = 0; row < tiles; ++row) {
        for (int column = 0; column < tiles; ++column) {
            const Rgb color = color_ramp(colors, (row + column) / (2.0 * tiles - 2));
            builder.use_material(matte(color * ((row + column) % 2 ? 0.6f : 0.85f)));
            const Vec3d at = corner + u * (1.0 * column) + v * (1.0 * row);
            add_quad(builder, at, at + u, at + u + v, at + v);
        }
    }
}

// The (2, 5) torus knot, upright.
void add_knot(SceneBuilder& builder, Vec3d center) {
    const Grid grid = cylinder_grid(std::max(builder.remaining_budget(), 600.0), 1 / 14.0);
    std::vector<TubePoint> path(grid.rows);
    for (int i = 0; i < grid.rows; ++i) {
        const double angle = full_turn * i / grid.rows, reach = 0.42 + 0.18 * std::cos(5 * angle);
        const Vec3d offset{reach * std::sin(2 * angle), reach * std::cos(2 * angle),
                           0.2 * std::sin(5 * angle)};
        path[i] = {center + rotation_about({0, 1, 0}, 0.3).vector(offset), 0.115};
    }
    add_tube(builder, path, grid.columns, TubeEnds::joined);
}

}  // namespace

// The dimensions, in millimetres, are those published by Cornell's Program of Computer Graphics.
// The lamp is whiter and brighter than theirs, so that the picture needs no exposure.
void generate_cornell(SceneBuilder& builder) {
    constexpr double height = 548.8, depth = 559.2;
    builder.use_material(matte({0.725f, 0.71f, 0.68f}));
    builder.start_part("floor");
    add_quad(builder, {552.8, 0, 0}, {0, 0, 0}, {0, 0, depth}, {549.6, 0, depth});
    builder.start_part("ceiling");
    add_quad(builder, {556, height, 0}, {556, height, depth}, {0, height, depth}, {0, height, 0});
    builder.start_part("back wall");
    add_quad(builder, {549.6, 0, depth}, {0, 0, depth}, {0, height, depth}, {556, height, depth});
    builder.start_part("short block");
    add_block(builder, {{{130, 0, 65}, {82, 0, 225}, {240, 0, 272}, {290, 0, 114}}}, 165);
    builder.start_part("tall block");
    add_block(builder, {{{423, 0, 247}, {265, 0, 296}, {314, 0, 456}, {472, 0, 406}}}, 330);
    builder.start_part("green wall");
    builder.use_material(matte({0.14f, 0.45f, 0.091f}));
    add_quad(builder, {0, 0, depth}, {0, 0, 0}, {0, height, 0}, {0, height, depth});
    builder.start_part("red wall");
    builder.use_material(matte({0.63f, 0.065f, 0.05f}));
    add_quad(builder, {552.8, 0, 0}, {549.6, 0, depth}, {556, height, depth}, {556, height, 0});
    builder.start_part("lamp");
    builder.use_material(lamp({38, 33, 27}));
    constexpr double lamp_height = height - 0.5;
    add_quad(builder, {343, lamp_height, 227}, {343, lamp_height, 332}, {213, lamp_height, 332},
             {213, lamp_height, 227});
    builder.set_camera({278, 273, -800}, {278, 273, 0}, 39.3077, 600, 600);
}

void generate_color_box(SceneBuilder& builder) {
    const Vec3d low{-1.2, 0, -1.2}, x{2.4, 0, 0}, y{0, 2.2, 0}, z{0, 0, 4};
    builder.start_part("room");
    add_tiled_wall(builder, low, z, x, {0xFFFFFF, 0xF4F0E8, 0xFFFFFF});
    add_tiled_wall(builder, low + y, x, z, {0xFFFFFF, 0xF4F0E8, 0xFFFFFF});
    add_tiled_wall(builder, low, x, y, {0x20308F, 0x2878D8, 0x30D0D8});
    add_tiled_wall(builder, low, y, z, {0xFF3060, 0xF04020, 0xFF9820});
    add_tiled_wall(builder, low + x, z, y, {0x10B090, 0x60D040, 0xE0F040});
    add_tiled_wall(builder, low + z, y, x, {0xFFD030, 0xFF70A0, 0xA050F0});
    // Wide lamps, so that the light which the mirror throws on the walls is smooth.
    builder.use_material(lamp({3.3f, 3.15f, 3}));
    for (const double near : {0.6, 2.3}) {
        builder.start_part("lamp");
        add_quad(builder, {-0.9, 2.19, near - 1.3}, {0.9, 2.19, near - 1.3}, {0.9, 2.19, near},
                 {-0.9, 2.19, near});
    }
    builder.start_part("knot");
    builder.use_material(metal(silver, 0));
    if (builder.user_mesh) {
        add_fitted_mesh(builder, *builder.user_mesh, {{-0.85, 0, -0.7}, {0.85, 1.45, 0.7}});
    } else {
        add_knot(builder, {0, 0.82, 0});
    }
    builder.set_camera({0, 1.1, 2.75}, {0, 0.8, 0}, 44, 900, 900);
}

}  // namespace pluck::scenes
