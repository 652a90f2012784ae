#include <pluck/scenes/built_in.hpp>
#include <pluck/scenes/load.hpp>
#include <pluck/scenes/material.hpp>
#include <pluck/scenes/scene.hpp>

#include "expect.hpp"

namespace {

using namespace pluck;

static_assert(static_cast<int>(Wrap::mirror) == 2 && static_cast<int>(LightType::sun) == 2 &&
              static_cast<int>(Integrator::ao) == 2);

/// Told apart by its channel.
Texture numbered(std::uint8_t channel) {
    return {nullptr, {}, Wrap::repeat, Wrap::clamp, false, channel};
}

void check_material(const Material& m) {
    expect(m.name == "m" && m.base_color.r == 1 && m.specular.r == 2 && m.metallic == 3);
    expect(m.transmission == 4 && m.roughness == 5 && m.ior == 6 && m.thin && m.emission.r == 7);
    expect(m.opacity == 8 && m.alpha_cutoff == 9 && m.normal_scale == 10 && m.bump_scale == 11);
    int channel = 0;
    for (const Texture& texture : {m.base_color_texture, m.specular_texture, m.emission_texture,
                                   m.metallic_texture, m.roughness_texture, m.transmission_texture,
                                   m.opacity_texture, m.normal_texture, m.bump_texture}) {
        expect(texture.channel == channel++ && texture.wrap_v == Wrap::clamp && !texture);
    }
}

void use_materials() {
    // clang-format off
    check_material({"m", {1}, {2}, 3, 4, 5, 6, true, {7}, 8, 9, numbered(0), numbered(1), numbered(2),
                    numbered(3), numbered(4), numbered(5), numbered(6), numbered(7), 10, numbered(8),
                    11});
    check_material({.name = "m", .base_color = {1}, .specular = {2}, .metallic = 3,
                    .transmission = 4, .roughness = 5, .ior = 6, .thin = true, .emission = {7},
                    .opacity = 8, .alpha_cutoff = 9, .base_color_texture = numbered(0),
                    .specular_texture = numbered(1), .emission_texture = numbered(2),
                    .metallic_texture = numbered(3), .roughness_texture = numbered(4),
                    .transmission_texture = numbered(5), .opacity_texture = numbered(6),
                    .normal_texture = numbered(7), .normal_scale = 10,
                    .bump_texture = numbered(8), .bump_scale = 11});
    // clang-format on

    const UvTransform map{{2, 0}, {0, 3}, {1, 1}};
    expect(map == UvTransform{.u_axis = {2, 0}, .v_axis = {0, 3}, .offset = {.u = 1, .v = 1}});
    const ByteImage red{.width = 1, .height = 1, .rgba = {255, 0, 0, 255}, .has_alpha = false};
    const Texture texture{.image = std::make_shared<ByteImage>(red),
                          .transform = map,
                          .wrap_u = Wrap::mirror,
                          .wrap_v = Wrap::mirror,
                          .nearest = true,
                          .channel = 1};
    expect(texture && texture.transform({1, 1}) == Uv{3, 4});
}

void check_scene(const Scene& scene) {
    const Shape& shape = scene.shapes[0];
    expect(shape.normals[0].z == 1 && shape.uvs[1].u == 1 && shape.colors[2].b == 1);
    expect(shape.material_of(0) == 1 && shape.material == 0 && scene.materials.size() == 2);
    const Light& light = scene.lights[0];
    expect(light.type == LightType::spot && light.intensity.r == 1 && light.position.x == 2);
    expect(light.direction.x == 3 && light.inner_angle == 4 && light.outer_angle == 5 &&
           light.angular_diameter == 6);
    expect(scene.environment->color.r == 1 && scene.environment->rotation == 2);
    const Camera& camera = *scene.camera;
    expect(camera.eye.x == 1 && camera.look_at.x == 2 && camera.up.y == 3 && camera.fov == 4);
    expect(camera.orthographic_height == 5 && camera.aperture == 6 && camera.focus_distance == 7 &&
           camera.aspect == 8);
    const SuggestedSettings& settings = scene.settings;
    expect(settings.integrator == Integrator::whitted && settings.width == 1 &&
           settings.height == 2 && settings.spp == 3 && settings.max_bounces == 4);
    expect(scene.warnings[0] == "warning" && scene.files[0] == "file");
    expect(triangle_count(scene) == 1 && surface_area(scene) == 0.5);
    expect(world_bounds(scene).upper == Vec3d{1, 1, 0} && flatten(scene).vertices().size() == 3);
}

void use_scene_structs() {
    const Mesh mesh({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}});
    const std::vector<Vec3f> normals(3, {0, 0, 1});
    const std::vector<Uv> uvs(3, {1, 0});
    const std::vector<Rgb> colors(3, {0, 0, 1});
    // clang-format off
    check_scene({{{mesh, normals, uvs, colors, {1}, 0}}, {{0, {}}}, std::vector<Material>(2),
                 {{LightType::spot, {1}, {2}, {3}, 4, 5, 6}}, Environment{{1}, nullptr, 2},
                 Camera{{1}, {2}, {0, 3}, 4, 5, 6, 7, 8}, {Integrator::whitted, 1, 2, 3, 4},
                 {"warning"}, {"file"}});
    check_scene({
        .shapes = {{.mesh = mesh, .normals = normals, .uvs = uvs, .colors = colors,
                    .triangle_materials = {1}, .material = 0}},
        .instances = {{.mesh = 0}},
        .materials = std::vector<Material>(2),
        .lights = {{.type = LightType::spot, .intensity = {1}, .position = {2}, .direction = {3},
                    .inner_angle = 4, .outer_angle = 5, .angular_diameter = 6}},
        .environment = Environment{.color = {1}, .image = nullptr, .rotation = 2},
        .camera = Camera{.eye = {1}, .look_at = {2}, .up = {0, 3}, .fov = 4,
                         .orthographic_height = 5, .aperture = 6, .focus_distance = 7, .aspect = 8},
        .settings = {.integrator = Integrator::whitted, .width = 1, .height = 2, .spp = 3,
                     .max_bounces = 4},
        .warnings = {"warning"},
        .files = {"file"}});
    // clang-format on

    Scene scene;
    scene.add({mesh});
    scene.add({.mesh = mesh}, {.translation = {0, 0, 1}});
    expect(triangle_count(scene) == 2 && Scene::max_instances >= 16'000'000);
    expect(Light().type == LightType::point && scene.materials[0].base_color.g == 0.8f);
}

void use_sources(const std::filesystem::path& files) {
    const Scene scene = load_scene(files / "lit.json");
    expect(triangle_count(scene) == 38 && scene.lights.size() == 3 && scene.camera->fov == 12);
    expect(scene.warnings.empty() && scene.environment->image->width() == 4);
    const Mesh cube = load_mesh(files / "cube.obj");
    expect(cube.triangles().size() == 12 &&
           triangle_count(load_scene(files / "panels.gltf")) == 18);
    expect(is_refused([&] { load_scene(files / "missing.obj"); }));

    const BuiltInScene* statue = find_built_in_scene("statue");
    const BuiltInScene listed{"name", "summary", 1, true};
    expect(statue->name == "statue" && statue->takes_mesh && statue->triangles > 0);
    expect(listed.summary == "summary" && listed.triangles == 1 && listed.takes_mesh);
    expect(built_in_scenes().size() >= 11 && BuiltInOptions::max_triangles >= 100'000'000);
    expect(triangle_count(make_built_in_scene("statue", {1000, cube})) ==
           triangle_count(make_built_in_scene("statue", {.triangles = 1000, .mesh = cube})));
    expect(triangle_count(make_built_in_scene("cornell")) == triangle_count(load_scene("cornell")));
}

}  // namespace

void use_scenes(const std::filesystem::path& files) {
    use_materials();
    use_scene_structs();
    use_sources(files);
}
