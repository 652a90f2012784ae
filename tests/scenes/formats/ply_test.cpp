#include <cstdint>

#include "scenes/formats/common/loading.hpp"

namespace pluck::test {
namespace {

const std::vector<Vec3d> ply_square{{0, 0, 0}, {1.5, 0, 0}, {1.5, 1, 0},
                                    {0, 0, 0}, {1.5, 1, 0}, {0, 1, 0}};
const std::string ply_positions =
    "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n";
const std::string ply_faces = "element face 1\nproperty list uchar int vertex_indices\n";
const std::string ply_points = "0 0 0\n1.5 0 0\n1.5 1 0\n0 1 0\n";

std::string ply_header(const std::string& format, const std::string& elements) {
    return "ply\nformat " + format + " 1.0\ncomment up to end_header\n" + elements + "end_header\n";
}

std::string binary_header(std::endian order, const std::string& elements) {
    return ply_header(order == std::endian::big ? "binary_big_endian" : "binary_little_endian",
                      elements);
}

const std::string ascii_square =
    ply_header("ascii", ply_positions + ply_faces) + ply_points + "4 0 1 2 3\n";

/// A triangle, a quadrilateral and a triangle.
std::string binary_squares(std::endian order, int last_index = 3) {
    constexpr std::uint8_t three = 3, four = 4;
    return binary_header(order, ply_positions + replaced(ply_faces, "1", "3")) +
           packed(order, 0.f, 0.f, 0.f, 1.5f, 0.f, 0.f, 1.5f, 1.f, 0.f, 0.f, 1.f, 0.f) +
           packed(order, three, 0, 1, 2, four, 0, 2, 3, 3, three, 0, 2, last_index);
}

TEST_CASE("PLY: text gives the same however it was saved") {
    for (const std::string& form : saved_forms(ascii_square))
        CHECK(corners_of("a.ply", form) == ply_square);
    CHECK(corners_of("misnamed.obj", replaced(ascii_square, "vertex_indices", "vertex_index")) ==
          ply_square);
}

TEST_CASE("PLY: binary with other types, properties and elements, and the faces first") {
    const std::string elements =
        "element face 1\nproperty list ushort float weights\nproperty list int8 uint16 "
        "vertex_index\nproperty int flags\n"
        "element edge 1\nproperty short a\nelement nothing 4000000000\n"
        "element vertex 4\nproperty uchar quality\nproperty char z\nproperty double x\nproperty "
        "float64 y\n";
    using U16 = std::uint16_t;
    for (const std::endian order : {std::endian::little, std::endian::big}) {
        std::string body =
            packed(order, U16{1}, 9.f, '\4', U16{0}, U16{1}, U16{2}, U16{3}, -1, U16{7});
        for (const int i : {0, 1, 2, 5})
            body += packed(order, '\n', '\0', ply_square[i].x, ply_square[i].y);
        for (const char* line_end : {"\n", "\r\n", "\r"}) {
            CHECK(corners_of("a.ply", replaced(binary_header(order, elements), "\n", line_end) +
                                          body) == ply_square);
        }
        const Scene mixed = scene_of("a.ply", binary_squares(order));
        CHECK((triangle_count(mixed) == 4 && surface_area(mixed) == 2.25));
    }
}

TEST_CASE("PLY: a binary body may begin with a line feed") {
    std::string bytes = binary_squares(std::endian::little);
    bytes[bytes.rfind("end_header\n") + 11] = '\n';
    CHECK(corners_of("a.ply", bytes)[1] == Vec3d{1.5, 0, 0});
}

TEST_CASE("PLY: triangle strips keep one winding") {
    const std::string strips = "element tristrips 1\nproperty list int int vertex_indices\n";
    const Mesh mesh = flatten(scene_of("a.ply", ply_header("ascii", ply_positions + strips) +
                                                    ply_points + "8 0 1 3 2 -1 0 1 2\n"));
    REQUIRE(mesh.triangles().size() == 3);
    for (int i = 0; i < 3; ++i) {
        const auto [a, b, c] = mesh.corners(i);
        CHECK(cross(b - a, c - a).z == 1.5f);
    }
}

TEST_CASE("PLY: normals, texture coordinates and colours") {
    const std::string color = "property uchar red\nproperty uchar green\nproperty uchar blue\n";
    const std::string more =
        "property float nx\nproperty float ny\nproperty float nz\nproperty float s\nproperty float "
        "t\n";
    const Shape shape =
        scene_of("a.ply", ply_header("ascii", ply_positions + more + color + ply_faces) +
                              replaced(ply_points, "\n", " 0 0 2 0.5 0.25 0 128 0\n") + "3 0 1 2")
            .shapes[0];
    CHECK(shape.normals[1] == Vec3f{0, 0, 1});
    CHECK(shape.uvs[2] == Uv{0.5f, 0.75f});
    CHECK(shape.colors[0].g == doctest::Approx(0.215861));

    const Shape faceted =
        scene_of("a.ply",
                 ply_header("ascii", ply_positions + replaced(ply_faces, "1", "2") + color) +
                     ply_points + "3 0 1 2 255 0 0\n3 0 2 3 0 0 255\n")
            .shapes[0];
    CHECK(faceted.colors[faceted.mesh.triangles()[0][0]].b == 0);
    CHECK(faceted.colors[faceted.mesh.triangles()[1][0]].b == doctest::Approx(1));
}

TEST_CASE("PLY: a texture as MeshLab writes it") {
    const ScratchFolder folder;
    folder.write("my skin.ppm", "P6 1 1 255\nabc");
    const std::string elements = "comment TextureFile my skin.ppm\n" + ply_positions + ply_faces +
                                 "property list uchar float texcoord\n";
    const Scene scene = load_scene(folder.write(
        "a.ply", ply_header("ascii", elements) + ply_points + "3 2 3 0 6 1 1 0.5 1 0 0\n"));
    CHECK(scene.materials[0].base_color_texture.image != nullptr);
    CHECK(scene.shapes[0].uvs[3] == Uv{0.5f, 0});
}

TEST_CASE("PLY: faults") {
    const auto check_change = [](const char* old_part, const char* new_part, const char* cause) {
        check_refused("a.ply", replaced(ascii_square, old_part, new_part), cause);
    };
    check_one_warning(scene_of("a.ply", ascii_square + "3 0 1 2\n"), "what follows");
    check_change("face 1", "face 4000000000", "claims 4000000000");
    check_change("2 3\n", "2 4\n", "a.ply:15: vertex 4 does not exist");
    check_change("2 3\n", "2 -1\n", "vertex -1 does not exist");
    check_change("1.5 0 0", "1.5 nan 0", "a.ply:12: a coordinate is not finite");
    check_change("1.5 0 0", "1.5 0", "fewer");
    check_change("1.5 0 0", "1.5 0 0 0", "more numbers");
    check_change("float z", "float w", "x, y or z");
    check_change("float z", "real z", "a.ply:7: expected a type");
    check_change("face 1", "face 0", "only points");
    check_change("ascii", "binary", "binary_little_endian");
    check_refused("a.ply", binary_squares(std::endian::big, 4),
                  "face 2 of 3: vertex 4 does not exist");
    check_refused("a.ply", replaced(binary_squares(std::endian::big), "face 3", "face 4000000000"),
                  "claims");
    for (const std::string& whole :
         {binary_squares(std::endian::little), ascii_square.substr(0, ascii_square.size() - 1)}) {
        for (std::size_t size = whole.rfind("end_header"); size < whole.size(); ++size) {
            check_refused("a.ply", whole.substr(0, size), "cut off");
        }
    }
}

}  // namespace
}  // namespace pluck::test
