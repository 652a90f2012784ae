// A teapot before mirrors, and a spiral of spheres.
#include <array>
#include <cmath>

#include "built_in/generators.hpp"

namespace pluck::scenes {
namespace {

void add_studio_light(SceneBuilder& builder) {
    builder.add_sky({0.62f, 0.6f, 0.58f}, {0.16f, 0.22f, 0.36f});
    // Wide discs, so that the light that glass and mirrors focus is smooth after few samples.
    builder.add_sun({-0.75, 0.85, 0.45}, {2.5f, 2.2f, 1.8f}, 30);
    builder.add_sun({0.9, 0.6, -0.3}, {0.4f, 0.5f, 0.7f}, 24);
}

void add_teapot(SceneBuilder& builder, double triangles) {
    constexpr Vec3d body[]{{0, 0.01},    {0.42, 0.01}, {0.5, 0.07}, {0.76, 0.28},
                           {0.85, 0.56}, {0.74, 0.86}, {0.5, 1.05}, {0.42, 1.09}};
    constexpr Vec3d lid[]{{0.44, 1.08}, {0.36, 1.17}, {0.18, 1.23}, {0.05, 1.26}};
    constexpr Vec3d spout[]{{0.6, 0.42}, {0.98, 0.5}, {1.15, 0.78}, {1.27, 1.02}, {1.45, 1.1}};
    constexpr Vec3d spout_radii[]{{0.22}, {0.17}, {0.11}, {0.08}, {0.06}};
    constexpr Vec3d handle[]{
        {-0.66, 0.86}, {-1.05, 1.02}, {-1.35, 0.84}, {-1.2, 0.48}, {-0.7, 0.3}};
    constexpr Vec3d handle_radii[]{{0.075}, {0.055}, {0.07}};
    builder.start_part("teapot");
    builder.use_material(plastic(web_color(0x1848B0), 0));
    if (builder.user_mesh) {
        return add_fitted_mesh(builder, *builder.user_mesh, {{-1.45, 0, -1}, {1.45, 1.7, 1}});
    }
    add_lathe(builder, body, 0.45 * triangles);
    add_lathe(builder, lid, 0.12 * triangles);
    add_limb(builder, spout, spout_radii, 0.15 * triangles);
    builder.use_material(metal(gold, 0.12f));
    add_limb(builder, handle, handle_radii, 0.15 * triangles);
    add_sphere(builder, {0, 1.33, 0}, 0.1, sphere_frequency(0.05 * triangles));
    const Grid rim = cylinder_grid(0.08 * triangles, 8);
    const std::uint32_t first = builder.next_vertex();
    add_torus(builder, 0.44, 0.03, rim.columns, rim.rows);
    builder.move(first, {.translation = {0, 1.09, 0}});
}

void add_checkered_floor(SceneBuilder& builder) {
    constexpr int reach = 7;
    const std::array tiles{builder.use_material(plastic(web_color(0xE0D8C8), 0.15f)),
                           builder.use_material(plastic(web_color(0x50443C), 0.15f))};
    for (int x = -reach; x < reach; ++x) {
        for (int z = -reach; z < reach; ++z) {
            builder.material = tiles[(x + z) & 1];
            const Vec3d at{1.0 * x, 0, 1.0 * z}, right{1, 0, 0}, near{0, 0, 1};
            add_quad(builder, at, at + near, at + near + right, at + right);
        }
    }
}

void add_framed_mirror(SceneBuilder& builder, const Transform& place) {
    constexpr double half = 1.3, top = 3.2, bar = 0.06;
    builder.start_part("mirror");
    builder.use_material(metal({0.85f, 0.9f, 0.88f}, 0));
    add_quad(builder, place.point({-half, 0, 0}), place.point({half, 0, 0}),
             place.point({half, top, 0}), place.point({-half, top, 0}));
    builder.use_material(metal(gold, 0.35f));
    for (const double x : {-half, half}) {
        add_box(builder, {{x - bar, -bar, -bar}, {x + bar, top + 2 * bar, bar}}, place);
    }
    for (const double y : {0.0, top}) {
        add_box(builder, {{-half, y - bar, -bar / 2}, {half, y + 1.5 * bar, bar / 2}}, place);
    }
}

struct Ball {
    Vec3d foot;
    double radius;
    Material material;
};

// Arms of ever smaller balls that wind outwards from the three large ones.
std::vector<Ball> spiral_of_balls() {
    constexpr std::array<std::uint32_t, 7> hues{0xE02838, 0xF88018, 0xF8C828, 0x28B078,
                                                0x1878D0, 0x8040B8, 0xE02838};
    constexpr int arms = 13, per_arm = 11;
    std::vector<Ball> balls;
    for (int arm = 0; arm < arms; ++arm) {
        const Rgb hue = color_ramp(hues, 1.0 * arm / arms);
        const std::array kinds{plastic(hue * 0.85f, 0), plastic(hue * 0.85f, 0), matte(hue * 0.85f),
                               metal(silver, 0),        plastic(hue * 0.85f, 0), glass({1, 1, 1})};
        double reach = 2.75, turn = 1.0 * arm / arms, radius = 0.34;
        for (int step = 0; step < per_arm; ++step) {
            balls.push_back({around_y(turn, reach, 0), radius, kinds[(arm + step) % kinds.size()]});
            turn += 1.55 * radius / (full_turn * reach);
            reach += 1.55 * radius;
            radius *= 0.9;
        }
    }
    return balls;
}

}  // namespace

void generate_mirrors(SceneBuilder& builder) {
    builder.start_part("floor");
    add_checkered_floor(builder);
    for (const double angle : {-1.0, 0.0, 1.0}) {
        add_framed_mirror(
            builder, rotation_about({0, 1, 0}, angle) * Transform{.translation = {0, 0, -2.5}});
    }
    add_teapot(builder, std::max(builder.remaining_budget(), 500.0));
    add_studio_light(builder);
    builder.set_camera({1.1, 2.5, 5.6}, {0, 0.85, -0.5}, 31);
}

void generate_spheres(SceneBuilder& builder) {
    builder.use_material(plastic(web_color(0xE4E0D8), 0.25f));
    builder.add_floor(60);
    std::vector<Ball> balls = spiral_of_balls();
    balls.push_back({{-1.45, 0, -0.45}, 0.95, metal(gold, 0)});
    balls.push_back({{1.25, 0, -0.8}, 1.05, plastic(web_color(0xC01828), 0)});
    balls.push_back({{0.05, 0, 1.2}, 1, glass({1, 1, 1})});

    // Triangles in proportion to the radius make all outlines about equally smooth.
    double radii = 0;
    for (const Ball& ball : balls) radii += ball.radius;
    for (const auto& [foot, radius, material] : balls) {
        const double triangles = builder.remaining_budget() * radius / radii;
        radii -= radius;
        builder.start_part("ball");
        builder.use_material(material);
        if (builder.user_mesh && &material == &balls.back().material) {
            builder.use_material(metal(silver, 0));
            add_fitted_mesh(builder, *builder.user_mesh, {{-1.25, 0, 0.35}, {1.35, 2.2, 2.1}});
        } else {
            add_sphere(builder, foot + Vec3d{0, radius, 0}, radius, sphere_frequency(triangles));
        }
    }
    add_studio_light(builder);
    builder.set_camera({0, 3.6, 11.5}, {0, 0.35, 0.7}, 24);
}

}  // namespace pluck::scenes
