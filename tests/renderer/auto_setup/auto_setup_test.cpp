#include <doctest/doctest.h>

#include <pluck/error.hpp>

#include "renderer/support/test_scenes.hpp"

namespace pluck::test {
namespace {

Film film_of(const Scene& scene, RenderOptions options) {
    options.transparent = options.guides = true;
    const Renderer renderer(scene, options);
    Film film = renderer.make_film();
    renderer.render(film, *options.spp);
    return film;
}

double covered_share(const Image& image) {
    double sum = 0;
    for (std::size_t i = 3; i < image.values().size(); i += 4) sum += image.values()[i];
    return sum / (image.width() * image.height());
}

Scene bare(const Shape& shape, const Transform& transform = {}) {
    Scene scene;
    scene.add({shape.mesh}, transform);
    return scene;
}

TEST_CASE("the field of view is vertical, and the picture is right-handed and upright") {
    Scene scene{.environment = Environment{white}, .camera = Camera{.eye = {0, 0, 4}, .fov = 90}};
    put(scene, square(), matte(0.5f), placed({1, 3, 0}));
    const Film film = film_of(scene, {.width = 8, .height = 4, .spp = 16});
    const Image image = film.image();
    CHECK(covered_share(image) == about(1.0 / 32, 1e-6));
    CHECK(image.alpha(4, 0) == 1);
    CHECK(image.at(4, 0) == about(0.5, 1e-6));
    CHECK(image.at(0, 0) == 0);
    CHECK(film.image(Layer::depth).at(4, 0) == about(4, 1e-6));
    CHECK(film.image(Layer::normal).rgb(4, 0) == Rgb{0, 0, 1});
    CHECK(film.image(Layer::albedo).rgb(4, 0) == white * 0.5f);
}

TEST_CASE("albedo and normal look through mirrors, and depth does not") {
    Scene scene = empty_stage(1);
    put(scene, square(), mirror(1));
    put(scene, square(), matte(0.25f), placed({0, 0, 6}));
    const Film film = film_of(scene, tiny(2, 4));
    CHECK(mean(film.image(Layer::albedo)) == 0.25);
    CHECK(film.image(Layer::normal).rgb(0, 0) == Rgb{0, 0, -1});
    CHECK(mean(film.image(Layer::depth)) == about(5, 1e-6));
}

TEST_CASE("a lens keeps the plane of focus sharp and blurs the rest by its aperture") {
    // A pixel that looks a little past an edge sees it through a segment of the lens.
    Scene scene{.environment = Environment{},
                .camera = Camera{.eye = {0, 0, 2}, .fov = 0.01, .aperture = 0.2}};
    put(scene, square(), {}, placed({-1.05, 0, 0}));
    RenderOptions options = tiny(1, 4096);
    CHECK(covered_share(film_of(scene, options).image()) == 0);
    options.camera.focus_distance = 4;
    CHECK(covered_share(film_of(scene, options).image()) ==
          about(1.0 / 3 - std::sqrt(3) / (4 * pi)));
}

TEST_CASE("a bare object is framed whole, large and well lit, at any size and place") {
    for (const Transform& transform :
         {Transform{}, placed({4e5, 4.5e6, 0}, 1e-2), Transform{.x = {5, 0, 0}}}) {
        for (const Integrator integrator : {Integrator::path, Integrator::whitted}) {
            const Image image = film_of(bare(ball(), transform), tiny(32, 8, integrator)).image();
            const double covered = covered_share(image);
            CHECK(covered > 0.12);
            for (const PixelRect edge :
                 {PixelRect{0, 0, 32, 1}, {0, 31, 32, 1}, {0, 0, 1, 32}, {31, 0, 1, 32}}) {
                CHECK(mean_color(image, edge).x == 0);
            }
            CHECK(mean(image) / covered == about(0.5, 0.4));
        }
    }
}

TEST_CASE("a plate that is flat along z is seen from above with z up") {
    const Camera camera = Renderer(bare(cube(), {.z = {0, 0, 0.05}})).camera();
    CHECK(camera.up == Vec3d{0, 0, 1});
    CHECK(normalize(camera.eye - camera.look_at).z > 0.5);
    CHECK(Renderer(bare(cube())).camera().up == Vec3d{0, 1, 0});
}

TEST_CASE("a model that stands on its legs only with z up is seen so") {
    const Mesh tripod({{-1, -1, 0}, {1, 1, 0}, {-1, 1, 0}, {0, 0, 1}, {0, 0, 2}},
                      {{0, 3, 4}, {1, 3, 4}, {2, 3, 4}});
    CHECK(Renderer(bare({tripod})).camera().up == Vec3d{0, 0, 1});
    const Transform z_to_y{.y = {0, 0, -1}, .z = {0, 1, 0}};
    CHECK(Renderer(bare({tripod}, z_to_y)).camera().up == Vec3d{0, 1, 0});
}

TEST_CASE("a closed room is seen from inside, and lit") {
    Scene scene = bare(cube(true), {.x = {3, 0, 0}, .z = {0, 0, 2}});
    put(scene, cube(), matte(0.3f), placed({0, -0.6, 0}, 0.4));
    CHECK(max_component(abs(Renderer(scene).camera().eye) * Vec3d{1. / 3, 1, 0.5}) < 1);
    for (const Integrator integrator : {Integrator::path, Integrator::whitted}) {
        CHECK(mean(render(scene, tiny(16, 8, integrator))) == about(0.2, 0.5));
    }
}

TEST_CASE("a bare model is seen from its hollow side") {
    for (const float front : {1.f, -1.f}) {
        const Mesh open_book({{0, -1, 0}, {0, 1, 0}, {-front, 0, 2 * front}, {front, 0, 2 * front}},
                             {{0, 1, 2}, {1, 0, 3}});
        CHECK(Renderer(bare({open_book})).camera().eye.z * front > 2);
    }
}

TEST_CASE("glowing paint does not put out the default light, as a lamp does") {
    Material paint = glowing(1);
    const auto backdrop = [&] {
        Scene scene;
        put(scene, square(), paint);
        return render(scene, tiny(8, 1)).rgb(0, 0).r;
    };
    paint.emission = {0, 1, 0};
    CHECK(backdrop() == 0);
    paint.emission_texture.image = std::make_shared<ByteImage>(ByteImage{1, 1, {0, 255, 0, 255}});
    CHECK(backdrop() > 0);
}

TEST_CASE("a scene with no triangles shows its sky") {
    CHECK(mean(render({.environment = Environment{white * 0.5f}}, tiny(4, 2))) == 0.5);
    CHECK(mean(render({}, tiny(4, 2))) > 0);
}

TEST_CASE("options fall back on the scene's suggestions") {
    Scene scene = bare(square());
    scene.settings = {Integrator::whitted, 200, 100, 3, 2};
    const RenderOptions resolved = Renderer(scene, {.width = 50}).options();
    CHECK(resolved.height == 25);
    CHECK(resolved.spp == 3);
    CHECK(resolved.integrator == Integrator::whitted);
    CHECK(Renderer(scene, {.integrator = Integrator::path}).options().max_bounces == 64);
}

TEST_CASE("options and scenes that make no sense are refused, with the cause") {
    const auto refused = [](const Scene& scene, const RenderOptions& options, const char* cause) {
        CHECK_THROWS_WITH_AS(render(scene, options), doctest::Contains(cause), InputError);
    };
    const Scene good = bare(square());
    refused(good, {.width = 40000, .height = 40000}, "40000");
    refused(good, {.spp = 0}, "samples per pixel");
    refused(good, {.max_bounces = -1}, "bounces");
    refused(good, {.width = 8, .crop = PixelRect{4, 0, 5, 1}}, "crop");
    refused(good, {.clamp = 0.f}, "clamp");
    refused(good, {.camera = {.fov = 180}}, "field of view");
    refused(good, {.camera = {.eye = Vec3d{}, .look_at = Vec3d{}}}, "differ");
    refused(good, {.camera = {Vec3d{0, 0, 1}, Vec3d{}, Vec3d{0, 0, 2}}}, "line of sight");

    Scene bad = good;
    bad.lights = {{.type = LightType::sun, .direction = {}}};
    refused(bad, {}, "light 0: its direction");
    bad.materials[0].roughness = NAN;
    refused(bad, {}, "material 0");
    bad.shapes[0].material = 1;
    refused(bad, {}, "shape 0: it uses a material");
}

}  // namespace
}  // namespace pluck::test
