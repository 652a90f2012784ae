// What the headers of PLY, STL and OFF files say about values and layout.
#include <bit>
#include <cstdint>

#include "scenes/formats/common/loading.hpp"

namespace pluck::test {
namespace {

using doctest::Approx;

/// The linear value of 128 in sRGB.
constexpr double linear_128 = 0.215861;

std::string ply_triangles(const std::string& comments, const std::string& of_vertices,
                          const std::string& of_faces, const std::string& body) {
    return "ply\nformat ascii 1.0\n" + comments +
           "element vertex 3\nproperty float x\nproperty float y\nproperty float z\n" +
           of_vertices + "element face 2\nproperty list uchar int vertex_indices\n" + of_faces +
           "end_header\n" + body;
}

Scene ply_colored(const std::string& type, const std::string& a, const std::string& b) {
    const std::string color =
        replaced("@ red\n@ green\n@ blue\n@ alpha\n", "@", "property " + type);
    return scene_of("a.ply", ply_triangles("", color, "",
                                           "0 0 0 " + a + "\n1 0 0 " + b + "\n0 1 0 " + b +
                                               "\n3 0 1 2\n3 2 1 0\n"));
}

TEST_CASE("PLY: rows may share and span lines") {
    const std::string rows = ply_triangles("", "", "", "0 0 0\n1 0 0\n0 2 0\n3 0 1 2\n3 2 1 0\n");
    for (const char* body :
         {"0 0 0 1 0 0 0 2 0 3 0 1 2 3 2 1 0", "0 0\n0 1\n0 0 0\n2 0 3\n0 1 2 3 2\n1\n0\n"}) {
        CHECK(corners_of("a.ply", ply_triangles("", "", "", body)) == corners_of("a.ply", rows));
    }
    check_refused("a.ply", ply_triangles("", "", "", "0 0 0 1 0 0 0 2 0 3 0 1 2 3 2 1 0 0"),
                  "left over");
}

TEST_CASE("PLY: one range holds for all of a file's colours") {
    const Shape bytes = ply_colored("float", "1 1 1 255", "0 128 0 51").shapes[0];
    CHECK(bytes.colors[0].g == Approx(1 / (255 * 12.92)));
    CHECK(bytes.colors[1].g == Approx(linear_128));
    CHECK(bytes.alphas == std::vector{1.f, 0.2f, 0.2f});
    CHECK(ply_colored("float", "1 1 1 0.5", "0 0 0 1").shapes[0].alphas[0] == 0.5);
    CHECK(ply_colored("int", "0 32896 0 0", "0 0 0 0").shapes[0].colors[0].g == Approx(linear_128));

    const Scene narrow = ply_colored("ushort", "0 128 0 0", "0 0 0 0");
    CHECK(narrow.shapes[0].colors[0].g == Approx(linear_128));
    CHECK(narrow.shapes[0].alphas.empty());
    check_one_warning(narrow, "255 is taken for white");
}

TEST_CASE("PLY: texnumber chooses among several textures") {
    const ScratchFolder folder;
    folder.write("a.ppm", "P6 1 1 255\naaa");
    folder.write("b.ppm", "P6 1 1 255\nbbb");
    const std::string text =
        ply_triangles("comment TextureFile a.ppm\ncomment TextureFile b.ppm\n", "",
                      "property list uchar float texcoord\nproperty int texnumber\n",
                      "0 0 0\n1 0 0\n0 1 0\n3 0 1 2 6 0 0 1 0 0 1 1\n3 2 1 0 6 0 0 1 0 0 1 @\n");
    const auto texel = [&](const char* number, int triangle) {
        const Scene scene = load_scene(folder.write("a.ply", replaced(text, "@", number)));
        const Texture& map =
            scene.materials.at(scene.shapes[0].material_of(triangle)).base_color_texture;
        return map ? map.image->rgba[0] : 0;
    };
    CHECK(texel("0", 0) == 'b');
    CHECK(texel("0", 1) == 'a');
    CHECK(texel("-1", 1) == 0);
}

TEST_CASE("STL: colours by both conventions") {
    const auto color = [](std::string bytes, std::uint16_t attribute) {
        bytes.resize(80, ' ');
        bytes += packed(std::endian::little, 1, 0.f, 0.f, 1.f, 0.f, 0.f, 0.f, 1.f, 0.f, 0.f, 0.f,
                        1.f, 0.f, attribute);
        const Scene scene = scene_of("a.stl", bytes);
        const auto [r, g, b] = scene.materials.at(scene.shapes[0].material_of(0)).base_color;
        return Vec3<int>(Vec3f{r, g, b} * 100.1f);
    };
    const std::string magics("part COLOR=\0\x80\0\xFF", 15);
    CHECK(color(magics, 0x001F) == Vec3<int>{100, 0, 0});
    CHECK(color(magics, 0x801F) == Vec3<int>{0, 21, 0});
    CHECK(color(magics, 0) == Vec3<int>{0, 21, 0});
    CHECK(color("VisCAM", 0x801F) == Vec3<int>{0, 0, 100});
    CHECK(color("padded with spaces", 0x2020) == Vec3<int>{80, 80, 80});
}

TEST_CASE("OFF: binary, and rows that share lines") {
    const std::vector<Vec3d> corners{{0, 0, 0}, {1, 0, 0}, {0, 2, 0}};
    const std::string binary =
        "OFF BINARY\n" + packed(std::endian::big, 3, 1, 0, 0.f, 0.f, 0.f, 1.f, 0.f, 0.f, 0.f, 2.f,
                                0.f, 3, 0, 1, 2, 4, 0.f, 0.5f, 0.f, 0.25f);
    CHECK(corners_of("a.off", binary) == corners);
    CHECK(scene_of("a.off", binary).shapes[0].colors[0].g == Approx(0.214041));
    CHECK(scene_of("a.off", binary).shapes[0].alphas[0] == 0.25);
    check_refused("a.off", binary.substr(0, binary.size() - 1), "cut off");
    CHECK(corners_of("a.off", "OFF 3 1 0 0 0 0 1 0 0\n0 2\n0 3 0 1 2") == corners);
}

TEST_CASE("OFF: whole numbers go up to 255, and fractions up to 1") {
    const Shape shape =
        scene_of("a.off", "COFF 3 1 0\n0 0 0 0 128 0\n1 0 0 0 1 0\n0 1 0 0 0.5 0\n3 0 1 2")
            .shapes[0];
    CHECK(shape.colors[0].g == Approx(linear_128));
    CHECK(shape.colors[1].g < 0.001);
    CHECK(shape.colors[2].g == Approx(0.214041));
    CHECK(shape.alphas.empty());
}

/// With "blue.ppm", one texel of (0, 51, 255), and "clear.pam", whose alpha is 200.
Material mtl_material_from(const std::string& statements) {
    const ScratchFolder folder;
    folder.write("blue.ppm", std::string("P6 1 1 255\n\0\x33\xFF", 14));
    folder.write("clear.pam",
                 "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\nabc\xC8");
    folder.write("a.mtl", "newmtl m\n" + statements);
    const Scene scene =
        load_scene(folder.write("a.obj", "mtllib a.mtl\nusemtl m\n" + three_vertices + "f 1 2 3"));
    CHECK(scene.warnings.empty());
    return scene.materials.at(1);
}

TEST_CASE("MTL: -imfchan and -mm") {
    CHECK(mtl_material_from("map_d -imfchan l blue.ppm").opacity_texture.luminance);
    CHECK(mtl_material_from("bump blue.ppm").bump_texture.luminance);
    CHECK(!mtl_material_from("map_Pr -imfchan r blue.ppm").roughness_texture.luminance);
    CHECK(mtl_material_from("map_Pr -imfchan m clear.pam").roughness_texture.channel == 3);

    const auto texel = [](const Texture& texture) { return texture.image->rgba_float; };
    const auto rough = texel(mtl_material_from("map_Pr -mm 0.25 2 blue.ppm").roughness_texture);
    CHECK(rough.at(0) == 0.25);
    CHECK(rough.at(1) == Approx(0.65));
    CHECK(rough.at(2) == 1);
    CHECK(texel(mtl_material_from("map_Ke -mm 0 3 blue.ppm").emission_texture).at(1) ==
          Approx(3 * 0.0331048));
}

TEST_CASE("MTL: clear coat, sheen and anisotropy") {
    const Material m = mtl_material_from("Pc 0.5\nPcr 0.25\nPs 0.75\naniso 0.5\nanisor 0.25");
    CHECK(m.clearcoat.weight.value == 0.5);
    CHECK(m.clearcoat.roughness.value == 0.25);
    CHECK(m.sheen.color.value == Rgb{0.75, 0.75, 0.75});
    CHECK(m.microfacets.anisotropy.strength == 0.5);
    CHECK(m.microfacets.anisotropy.rotation == 90);
}

}  // namespace
}  // namespace pluck::test
