// Small scenes whose pictures are known, and ways to read the pictures.
#pragma once

#include <doctest/doctest.h>

#include <numbers>

#include <pluck/internal/primitives.hpp>
#include <pluck/output/compare.hpp>
#include <pluck/renderer/renderer.hpp>

namespace pluck::test {

inline constexpr double pi = std::numbers::pi;
inline constexpr Rgb white{1, 1, 1};

inline Material matte(float albedo) {
    return {.base_color = white * albedo};
}

inline Material emissive(float radiance) {
    return {.base_color = {}, .emission = white * radiance};
}

inline Material mirror(float reflectance) {
    return {.base_color = white * reflectance, .metallic = 1, .roughness = 0};
}

inline Material glass(float roughness = 0) {
    return {.base_color = white, .transmission = 1, .roughness = roughness};
}

inline Transform placed(Vec3d position, double scale = 1) {
    return {{scale, 0, 0}, {0, scale, 0}, {0, 0, scale}, position};
}

/// Half a turn about x, so that a square faces down.
inline constexpr Transform upside_down{.y = {0, -1, 0}, .z = {0, 0, -1}};

/// From -1 to 1 in x and y, facing +z, with a texture upright on it.
inline Shape square() {
    return {.mesh = Mesh({{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}}, {{0, 1, 2}, {0, 2, 3}}),
            .uvs = {{0, 1}, {1, 1}, {1, 0}, {0, 0}}};
}

inline Shape ball(bool smooth = true) {
    scenes::MeshBuilder builder{.smooth = smooth};
    add_sphere(builder, {}, 1, 6);
    return builder.take_shape();
}

/// From -1 to 1. A room's faces look inwards.
inline Shape cube(bool room = false) {
    scenes::MeshBuilder builder;
    add_box(builder, {{-1, -1, -1}, {1, 1, 1}});
    if (room) {
        for (Triangle& triangle : builder.triangles) std::swap(triangle[1], triangle[2]);
    }
    return {builder.take_mesh()};
}

inline void add_shape(Scene& scene, Shape shape, const Material& material,
                      const Transform& transform = {}) {
    shape.material = static_cast<std::uint32_t>(scene.materials.size());
    shape.triangle_materials.clear();
    scene.materials.push_back(material);
    scene.add(std::move(shape), transform);
}

/// No shapes yet, an even sky, and a parallel view down the z axis of a square around the origin.
inline Scene empty_scene(float sky, double view_height = 1, double eye_z = 5) {
    return {.environment = Environment{white * sky},
            .camera = Camera{.eye = {0, 0, eye_z}, .orthographic_height = view_height}};
}

/// Every kind of light and material at once, in an open box.
inline Scene mixed_scene() {
    Scene scene{.environment = Environment{{0.2f, 0.3f, 0.4f}},
                .camera = Camera{.eye = {0.3, -5, 2}, .up = {0, 0, 1}}};
    add_shape(scene, square(), matte(0.7f), placed({0, 0, -0.5}, 3));
    add_shape(scene, square(), emissive(8), placed({0, 0, 2.5}, 0.5) * upside_down);
    add_shape(scene, square(), {.opacity = 0.5f}, placed({1, -1, 0.6}, 0.5));
    add_shape(scene, ball(), glass(), placed({-1.2, 0, 0}, 0.5));
    add_shape(scene, ball(), {.metallic = 1, .roughness = 0.4f}, placed({0, 1, 0}, 0.5));
    add_shape(scene, cube(), {.specular = white * 0.04f, .roughness = 0.1f},
              placed({1.2, 0, -0.1}, 0.4) * scenes::rotation_about({0, 0, 1}, 0.5));
    scene.lights = {{.position = {-1, -2, 2}}, {.type = LightType::sun, .direction = {1, 1, -2}}};
    return scene;
}

inline RenderOptions tiny(int side, int spp, Integrator integrator = Integrator::path) {
    return {.width = side, .height = side, .spp = spp, .integrator = integrator};
}

inline Vec3d mean_color(const Image& image, PixelRect rect) {
    Vec3d sum;
    for (int y = rect.y; y < rect.y + rect.height; ++y) {
        for (int x = rect.x; x < rect.x + rect.width; ++x) {
            const Rgb color = image.rgb(x, y);
            sum += {color.r, color.g, color.b};
        }
    }
    return sum / (rect.width * rect.height);
}

/// Of the red channel.
inline double mean(const Image& image) {
    return mean_color(image, {0, 0, image.width(), image.height()}).x;
}

inline Film film_of(const Scene& scene, RenderOptions options) {
    options.transparent = options.guides = true;
    const Renderer renderer(scene, options);
    Film film = renderer.make_film();
    renderer.render(film, *options.spp);
    return film;
}

inline double covered_share(const Image& image) {
    double sum = 0;
    for (std::size_t i = 3; i < image.values().size(); i += 4) sum += image.values()[i];
    return sum / (image.width() * image.height());
}

inline Scene bare(const Shape& shape, const Transform& transform = {}) {
    Scene scene;
    scene.add({shape.mesh}, transform);
    return scene;
}

/// Equal to within a share of the value itself.
inline doctest::Approx about(double value, double tolerance = 0.01) {
    return doctest::Approx(value).epsilon(tolerance).scale(0);
}

}  // namespace pluck::test
