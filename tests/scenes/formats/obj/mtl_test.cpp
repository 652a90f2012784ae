#include <pluck/output/image_file.hpp>

#include "scenes/formats/common/loading.hpp"

namespace pluck::test {
namespace {

/// A model of one triangle, and the files around it.
class Barn {
public:
    ScratchFolder folder;

    /// A picture of one pixel.
    void paint(const std::string& name, std::uint8_t red, std::uint8_t green = 0,
               std::uint8_t blue = 0) const {
        folder.write(name, "P6 1 1 255\n" + packed(std::endian::big, red, green, blue));
    }

    Scene load(const std::string& statements) const {
        return load_scene(folder.write("barn.obj", three_vertices + statements + "\nf 1 2 3\n"));
    }

    Scene load_with(const std::string& definition) const {
        folder.write("barn.mtl", "newmtl m\n" + definition);
        return load("mtllib barn.mtl\nusemtl m");
    }

    static Material first_material(const Scene& scene) {
        return scene.materials[scene.shapes[0].material_of(0)];
    }

    Material material(const std::string& definition) const {
        const Scene scene = load_with(definition);
        CHECK(scene.warnings.empty());
        return first_material(scene);
    }
};

constexpr Rgb barn_red{1, 0, 0};

TEST_CASE("MTL: libraries and materials are found by names as people write them") {
    const Barn barn;
    barn.folder.write(
        "old barn.mtl",
        "newmtl  red brick \nKd 1 0 0\nnewmtl Material #2\nKd 0 1 0\n"
        "newmtl Material #25\nKd 1 0 0\nnewmtl tile # roof\nKd 1 0 0\nnewmtl gr\xFCn\nKd 1 0 0");
    barn.folder.write("other.mtl", "newmtl other\n");
    for (const std::string library :
         {"old barn.mtl", "\"old barn.mtl\"", "OLD BARN.MTL # kept", "other.mtl old barn.mtl",
          "C:\\work\\old barn.mtl", "old\\ barn.mtl", "./old%20barn.mtl"}) {
        for (const std::string name :
             {"red brick", "Red Brick # walls", "Material #25", "tile", "grün"}) {
            const Scene scene =
                barn.load(std::string("usemtl ").append(name).append("\nmtllib ").append(library));
            CAPTURE(library);
            CAPTURE(name);
            CHECK(scene.warnings.empty());
            CHECK(Barn::first_material(scene).base_color == barn_red);
        }
    }
    check_one_warning(barn.load("mtllib old barn.mtl\nusemtl Material #26"), "Material #26");
    for (const std::string& form : saved_forms("newmtl m\nKd 1.0 0 0.5\n")) {
        barn.folder.write("barn.mtl", form);
        CHECK(Barn::first_material(barn.load("mtllib barn.mtl\nusemtl m")).base_color ==
              Rgb{1, 0, 0.5f});
    }
}

TEST_CASE("MTL: what is missing or malformed is one warning") {
    const Barn barn;
    check_one_warning(barn.load("mtllib gone.mtl\nmtllib gone.mtl\nusemtl a\nusemtl b"),
                      "barn.obj:4: cannot find the material library \"gone.mtl\"");
    check_one_warning(barn.load("usemtl gone\nf 1 2 3\nusemtl gone"), "\"gone\" is not defined");
    check_one_warning(barn.load_with("map_Kd gone.png\nbump gone.png"),
                      "barn.mtl:2: cannot find the texture \"gone.png\"");
    barn.folder.write("bad.png", "\x89PNG");
    check_one_warning(barn.load_with("map_Kd bad.png\nmap_d bad.png"), "bad.png");
    const Scene scene = barn.load_with("Kd 1 x 0");
    check_one_warning(scene, "barn.mtl:2: expected a number");
    CHECK(Barn::first_material(scene).base_color == Material{}.base_color);
    barn.folder.write("barn.mtl", "version https://git-lfs.github.com/spec/v1\noid sha256:0\n");
    check_one_warning(barn.load("mtllib barn.mtl\nusemtl m"), "Git LFS");
}

TEST_CASE("MTL: textures are found in other cases, slashes and folders, and decoded once") {
    const Barn barn;
    barn.paint("maps/wood.ppm", 10);
    barn.paint("old straw.ppm", 20);
    barn.paint("Äpfel.ppm", 30);
    const auto red_of = [&](const std::string& name) {
        const Texture texture = barn.material("map_Kd " + name).base_color_texture;
        return texture ? texture.image->rgba[0] : -1;
    };
    for (const char* name :
         {"maps\\Wood.PPM", "C:\\work\\MAPS\\wood.ppm", "wood.ppm", "/home/maps//wood.ppm # old"}) {
        CHECK(red_of(name) == 10);
    }
    CHECK(red_of("C:\\work\\old straw.ppm") == 20);
    CHECK(red_of("-s 2 \"old straw.ppm\" -clamp on") == 20);
    CHECK(red_of("\xE4pfel.ppm") == 30);
    const Material twice = barn.material("map_Kd maps/wood.ppm\nmap_Ke WOOD.PPM");
    CHECK(twice.base_color_texture.image == twice.emission_texture.image);
}

TEST_CASE("MTL: texture options are for a v that runs upwards") {
    const Barn barn;
    barn.paint("a.ppm", 1);
    const Texture texture =
        barn.material("map_Kd -blendu off -s 2 4 -o 0.5 0.25 0 -clamp on a.ppm").base_color_texture;
    // The file's (1, 0.25) goes to (2.5, 1.25).
    CHECK(texture.transform({1, 1 - 0.25f}) == Uv{2.5f, 1 - 1.25f});
    CHECK(texture.wrap_v == Wrap::clamp);
}

TEST_CASE("MTL: diffuse, coated and metal") {
    const Barn barn;
    CHECK(barn.material("").base_color == Material{}.base_color);
    CHECK(barn.material("kd 0.25").base_color == Rgb{0.25f, 0.25f, 0.25f});
    CHECK(barn.material("Kd 2 -1 0#red").base_color == barn_red);
    CHECK(barn.material("Ke 17 12 4").emission == Rgb{17, 12, 4});
    CHECK(barn.material("Kd 1 0 0\nKs 1 1 1\nillum 1").specular == Rgb{});

    const Material plastic = barn.material("Kd 1 0 0\nKs 0.04\nNs 30\nillum 2");
    CHECK(plastic.specular.g == doctest::Approx(0.04));
    CHECK(plastic.roughness == doctest::Approx(0.5));
    CHECK(barn.material("Kd 1 0 0\nKs 0.5").specular.g == doctest::Approx(0.08));
    CHECK(barn.material("Kd 1 0 0\nKs 0.5\nillum 3").specular.g == 0.5f);

    const Material mirror = barn.material("Kd 0.01\nKs 1 0 0\nNs 1000\nillum 5");
    CHECK((mirror.metallic == 1 && mirror.roughness == 0 && mirror.base_color == barn_red));
    const Material modern = barn.material("Kd 1 0 0\nPr 0.25\nPm 0.75\nNs 900");
    CHECK((modern.metallic == 0.75f && modern.roughness == 0.25f && modern.base_color == barn_red));
}

TEST_CASE("MTL: glass and opacity") {
    const Barn barn;
    const Material water = barn.material("Tf 0.5 0 0\nNi 1.25\nd 0.1\nillum 7");
    CHECK((water.transmission == 1 && !water.thin && water.ior == 1.25f && water.opacity == 1));
    CHECK(water.base_color == barn_red);
    CHECK(barn.material("Tf 0.5 0 0\nillum 4").thin);
    CHECK(barn.material("Kd 0.5\nTf 1 1 1\nNi 1\nillum 4").transmission == 0);
    CHECK(barn.material("d 0.25\nTr 0.5").opacity == 0.25f);
    CHECK(barn.material("Tr 0.25").opacity == 0.75f);
    CHECK(barn.material("Tr 1").opacity == 1);
    check_one_warning(barn.load_with("d 0"), "invisible");
}

TEST_CASE("MTL: a file of floats is colour or data by its use") {
    const Barn barn;
    Image flat(1, 1);
    flat.set_rgb(0, 0, {0.5f, 0.5f, 1});
    write_image(barn.folder / "flat.exr", flat);
    barn.paint("grey.ppm", 90, 90, 90);
    const Material m = barn.material(
        "map_Kd flat.exr\nbump flat.exr\nmap_d flat.exr:B\nmap_Ke grey.ppm\nmap_Pr grey.ppm");
    REQUIRE((m.normal_texture && m.opacity_texture));
    CHECK(m.normal_texture.image->rgba_float[0] == 0.5f);
    CHECK(m.base_color_texture.image->rgba[0] == 188);
    CHECK(m.opacity_texture.image->rgba_float[0] == 1);
    CHECK(m.emission_texture.image == m.roughness_texture.image);
}

TEST_CASE("MTL: cut-outs, bumps and normal maps") {
    const Barn barn;
    write_image(barn.folder / "leaf.png", Image(2, 2, 4));
    barn.paint("grey.ppm", 90, 90, 90);
    barn.paint("normals.ppm", 128, 128, 255);
    const Material leaf = barn.material("Kd 0 0 0\nmap_Kd leaf.png");
    CHECK((leaf.opacity_texture && leaf.opacity_texture.channel == 3 && leaf.alpha_cutoff == 0.5f));
    CHECK(leaf.base_color == Rgb{1, 1, 1});
    CHECK(!barn.material("map_Kd grey.ppm").opacity_texture);
    CHECK(barn.material("map_d leaf.png").opacity_texture.channel == 3);
    CHECK(barn.material("map_d grey.ppm").opacity_texture.channel == 0);

    const Material bumpy = barn.material("map_Bump -bm 0.5 grey.ppm");
    CHECK((bumpy.bump_texture && !bumpy.normal_texture && bumpy.bump_scale == 0.5f));
    const Material mapped = barn.material("bump normals.ppm -bm 2");
    CHECK((!mapped.bump_texture && mapped.normal_texture && mapped.normal_scale == 2));
}

}  // namespace
}  // namespace pluck::test
