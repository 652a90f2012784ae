// An industrial plant: steel frames full of pipes, a boiler, tanks and chimneys. In metres, with
// north towards -z.
#include <array>
#include <cmath>

#include "built_in/generators.hpp"
#include "built_in/pipework.hpp"

namespace pluck::scenes {
namespace {

constexpr Box3d boiler{{-46, 0, -36}, {-18, 44, -8}};
constexpr std::array<Box3d, 6> framed_zones{{
    {{-54, 0, -44}, {-10, 42, 0}},  // around the boiler
    {{-72, 4, 0}, {72, 12, 8}},     // the main rack
    {{6, 0, -32}, {38, 30, 0}},
    {{-62, 0, 8}, {-22, 18, 28}},
    {{46, 0, -20}, {70, 18, 0}},
    {{-6, 6, -44}, {2, 12, 44}},  // the cross rack
}};

// Posts and beams stand between the cells that the pipes run through.
std::vector<double> frame_lines(double from, double to, double spacing) {
    std::vector<double> lines;
    for (int i = 0; from + i * spacing < to - 2; ++i) lines.push_back(from + i * spacing);
    lines.push_back(to);
    return lines;
}

void add_frame(SceneBuilder& builder, const Box3d& zone) {
    const auto add_bar = [&](Vec3d from, Vec3d to, double half_width) {
        const Vec3d middle = (from + to) * 0.5, half = Vec3d{1, 1, 1} * half_width;
        const bool crosses_boiler = (middle.x > boiler.lower.x && middle.x < boiler.upper.x) &&
                                    (middle.z > boiler.lower.z && middle.z < boiler.upper.z) &&
                                    to.y < boiler.upper.y;
        if (!crosses_boiler) add_box(builder, {from - half, to + half});
    };
    const auto& [low, high] = zone;
    const auto xs = frame_lines(low.x, high.x, 8), zs = frame_lines(low.z, high.z, 8);
    for (const double x : xs) {
        for (const double z : zs) add_bar({x, 0, z}, {x, high.y, z}, 0.22);
    }
    for (const double y : frame_lines(low.y > 0 ? low.y : 6, high.y, 6)) {
        for (const double x : xs) add_bar({x, y, low.z}, {x, y, high.z}, 0.17);
        for (const double z : zs) add_bar({low.x, y, z}, {high.x, y, z}, 0.15);
    }
}

// Straight stretches of (radius, height) with sharp edges between them.
void add_vessel(SceneBuilder& builder, Vec3d foot, std::initializer_list<Vec3d> profile,
                int sides) {
    for (const Vec3d* from = profile.begin(); from + 1 != profile.end(); ++from) {
        add_grid(builder, {sides, 1, true}, [&](double u, double v) {
            const Vec3d point = v == 0 ? from[0] : from[1];
            return foot + around_y(u, point.x, point.y);
        });
    }
}

void add_chimney(SceneBuilder& builder, Vec3d foot, int sides) {
    builder.start_part("chimney");
    const std::array paints{builder.use_material(matte(web_color(0xE0DCD4))),
                            builder.use_material(matte(web_color(0xC03028)))};
    const auto at = [](double height) { return Vec3d{3.6 - height / 45, height}; };
    builder.material = paints[0];
    add_vessel(builder, foot, {at(0), at(40)}, sides);
    for (int band = 0; band < 5; ++band) {
        builder.material = paints[(band + 1) % 2];
        add_vessel(builder, foot, {at(40 + 5 * band), at(45 + 5 * band)}, sides);
    }
}

void add_column(SceneBuilder& builder, Vec3d foot, double height, int sides) {
    builder.start_part("column");
    builder.use_material(metal({0.8f, 0.82f, 0.85f}, 0.45f));
    add_vessel(builder, foot, {{2, 0}, {2, height}, {1.2, height + 1.2}, {0, height + 1.6}}, sides);
    builder.use_material(plastic(web_color(0xE8B020), 0.4f));
    for (int deck = 1; 8 * deck < height; ++deck) {
        const double y = 8 * deck;
        add_vessel(builder, foot, {{2, y}, {3.1, y}, {3.1, y + 0.5}}, sides);
    }
}

void add_equipment(SceneBuilder& builder) {
    const int sides = std::clamp(static_cast<int>(std::sqrt(builder.budget) / 16), 6, 128);
    for (const double z : {-34, -16}) add_chimney(builder, {-64, 0, z}, sides);
    for (int i = 0; i < 3; ++i) add_column(builder, {46.0 + 10 * i, 0, -28}, 46 - 7 * i, sides);
    builder.use_material(plastic(web_color(0xE4E4E0), 0.4f));
    for (const double x : {16, 36, 56}) {
        builder.start_part("tank");
        add_vessel(builder, {x, 0, 22}, {{8, 0}, {8, 8}, {8.2, 8}, {8.2, 8.4}, {0, 10}}, sides);
    }
    for (const double x : {-52, -36, -20}) {
        builder.start_part("gas holder");
        add_sphere(builder, {x, 6.5, 39}, 5.5, sides / 4);
        for (int leg = 0; leg < 6; ++leg) {
            const Vec3d foot = Vec3d{x, 0, 39} + around_y(leg / 6.0, 5.4, 0);
            add_box(builder, {foot - Vec3d{0.2, 1, 0.2}, foot + Vec3d{0.2, 6.5, 0.2}});
        }
    }
}

// Panels of nested U-tubes hang on both sides of an aisle that runs along x.
void add_boiler_tubes(SceneBuilder& builder) {
    const PipeDetail detail(builder.budget);
    const double tubes = std::max(24.0, builder.remaining_budget() / detail.triangles(2));
    const int panels = std::max(2, static_cast<int>(std::sqrt(tubes / 4)));
    const int per_panel = static_cast<int>(std::lround(tubes / (2 * panels)));
    constexpr double width = 10.5;
    const double pitch = 0.45 * width / per_panel, top = boiler.upper.y + 2;
    const std::uint32_t tube = builder.use_material(plastic(web_color(0xC8BCB0), 0.5f));
    const std::uint32_t header = builder.use_material(plastic(web_color(0x788088), 0.5f));
    for (int panel = 0; panel < panels; ++panel) {
        const double x = boiler.lower.x + boiler.size().x * (panel + 0.5) / panels;
        for (const double z : {boiler.lower.z + 0.5, boiler.upper.z - 0.5 - width}) {
            builder.material = header;
            add_box(builder, {{x - pitch, top, z - 0.3}, {x + pitch, top + 0.6, z + width + 0.3}});
            builder.material = tube;
            for (int i = 0; i < per_panel; ++i) {
                const double near = z + pitch * i, far = z + width - pitch * i, y = 5 + pitch * i;
                const Vec3d corners[]{{x, top, near}, {x, y, near}, {x, y, far}, {x, top, far}};
                add_pipe(builder, corners, 0.28 * pitch, detail);
            }
        }
    }
}

void view_works(SceneBuilder& builder, PlantView view) {
    switch (view) {
        case PlantView::overview:
            return builder.set_camera({80, 44, 134}, {-2, 20, -4}, 31);
        case PlantView::top:
            builder.set_camera({0, 210, 0}, {0, 0, 0}, 30);
            builder.scene.camera->up = {0, 0, -1};
            return;
        case PlantView::front:
            return builder.set_camera({-10, 16, 112}, {-10, 24, 0}, 35);
        case PlantView::north:
            return builder.set_camera({16, 2, -72}, {-16, 19, -26}, 52);
        case PlantView::inside:
            return builder.set_camera({-19.5, 3, -20.5}, {-36, 8.5, -25}, 62);
    }
}

void light_works(SceneBuilder& builder, PlantView view) {
    builder.add_sky({0.8f, 0.8f, 0.82f}, {0.18f, 0.33f, 0.7f});
    if (view == PlantView::inside) {
        // A fire under the tubes, and a work lamp.
        builder.scene.lights = {{.intensity = {330, 110, 22}, .position = {-35, 3.5, -22}},
                                {.intensity = {50, 80, 130}, .position = {-16.5, 9, -22}}};
    } else {
        const Vec3d sun = view == PlantView::north ? Vec3d{0.8, 0.6, -0.5} : Vec3d{-0.55, 0.6, 0.7};
        builder.add_sun(sun, {3.4f, 2.9f, 2.25f}, 5);
    }
}

}  // namespace

void generate_plant(SceneBuilder& builder, PlantView view) {
    builder.use_material(matte(web_color(0xB0A490)));
    builder.add_floor(8000);
    builder.start_part("frames");
    builder.use_material(plastic(web_color(0x405060), 0.5f));
    for (const Box3d& zone : framed_zones) add_frame(builder, zone);
    add_equipment(builder);
    add_pipe_bundles(builder, framed_zones, boiler, 0.7 * builder.remaining_budget());
    builder.start_part("boiler tubes");
    add_boiler_tubes(builder);
    light_works(builder, view);
    view_works(builder, view);
}

}  // namespace pluck::scenes
