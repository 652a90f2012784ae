#include <cmath>

#include "scenes/formats/common/loading.hpp"
#include "support/random.hpp"

namespace pluck::test {
namespace {

const std::vector<Vec3d> unit_triangle{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};

/// Two triangles that meet at a right angle along the edge from vertex 1 to vertex 2.
const std::string hinge = three_vertices + "v 0 0 1\n";

Vec3f normal_at(const Shape& shape, int triangle, int corner) {
    return shape.normals[shape.mesh.triangles()[triangle][corner]];
}

TEST_CASE("OBJ: text gives the same however it was saved") {
    const std::string text = "v 0.5 1.25 2\nv 1 0 0\nv -3 1 0.125\nvn 0 0 1\nf 1//1 2//1 3//1\n";
    const std::vector<Vec3d> expected{{0.5, 1.25, 2}, {1, 0, 0}, {-3, 1, 0.125}};
    for (const std::string& form : saved_forms(text))
        CHECK(corners_of("é b.OBJ", form) == expected);
    CHECK(corners_of("a.obj", replaced(text, " 1", " \\\r\n 1")) == expected);
    CHECK(corners_of("a.obj", "# from C:\\work\\\n" + text) == expected);
    CHECK(corners_of("no-extension", text) == expected);
}

TEST_CASE("OBJ: every way to write a face") {
    for (const std::string face :
         {"f 1 2 3 # roof", "f 1 2 3#roof", "f 1/0/0 2/0/0 3/0/0", "f -3 -2 -1", "f 1// 2// 3//",
          "f 1/ 2/ 3/", "F +1 +2 +3", "l 1 2\np 1\ng\nf 1 2 3"}) {
        CAPTURE(face);
        CHECK(corners_of("a.obj", three_vertices + face) == unit_triangle);
        const Shape shape = scene_of("a.obj", three_vertices + face).shapes[0];
        CHECK((shape.normals.empty() && shape.uvs.empty()));
    }
    CHECK(corners_of("a.obj", "f 1 2 3\n" + three_vertices) == unit_triangle);
}

TEST_CASE("OBJ: every way to write a number") {
    const auto corners = corners_of(
        "a.obj", "v .5 -.25 +2. 1\nv 1e1 2.5E-001 1e+010\nv 1e-400 0000000000004 0#\nf 1 2 3");
    CHECK(corners == std::vector<Vec3d>{{0.5, -0.25, 2}, {10, 0.25, 1e10}, {0, 4, 0}});
}

TEST_CASE("OBJ: faults are named with their line") {
    for (const std::string vertex :
         {"nan 0 0", "1 x 0", "1 2", "1e19 0 0", "1e999 0 0", "-1.#IND00 0 0", "1 2 3x",
          "1.2.3 0 0", "1e 0 0", "- 0 0", "1,2,3", "1 2 3 x"}) {
        check_refused("a.obj", "v 0 0 0\n\nv " + vertex + "\nv 0 1 0\nf 1 2 3\n", "a.obj:3: ");
    }
    for (const std::string face :
         {"1 2 4", "-1 -2 -4", "0 1 2", "1 2 x", "1 2 4294967299", "1 2 3.5", "1,2,3",
          "1/2 2/1 3/1", "1//2 2//1 3//1", "1/-2 2/1 3/1", "1/1/1/1 2 3"}) {
        std::string text = three_vertices + "vt 0 0\nvn 0 0 1\nf ";
        check_refused("a.obj", text.append(face).append("\nf 1 2 3\n"), "a.obj:6: ");
    }
    check_refused("a.obj", "v 0 \\\n0 0\nv1 0 0\n", "a.obj:3: expected a plain space");
    check_refused("a.obj", three_vertices + "f 1 2 3\nf 1 2", "cut off");
    check_refused("a.obj", three_vertices + "f 1 2 3\nv 1 2", "cut off");
    check_refused("a.obj", three_vertices + "l 1 2 3\np 1\n", "only points or lines");
    check_refused("a.obj", three_vertices + std::string(9, '\0'), "binary data");
}

TEST_CASE("OBJ: what is skipped is warned of") {
    const std::string triangle = three_vertices + "f 1 2 3\n";
    check_one_warning(scene_of("a.obj", triangle + "f 1 2\nf 2 3\n"), "a.obj:5: faces of fewer");
    check_one_warning(scene_of("a.obj", triangle + "zz 1\nzz 2\n"), "a.obj:5: the unknown");
    check_one_warning(scene_of("a.obj", triangle + "cstype bezier\nsurf 0 1 0 1 1 2 3\nend"),
                      "free-form");
    check_one_warning(scene_of("a.obj", triangle + "f 1/1 2/2 3/3"), "the file has none");
}

TEST_CASE("OBJ: a long file is read as one, and its first fault is the one reported") {
    Random random(1);
    std::string text;
    std::vector<Vec3d> expected;
    constexpr int faces = 20'000;
    for (int i = 0; i < 3 * faces; ++i) {
        const Vec3d p{random.below(4096) / 64.0, random.below(4096) / -64.0, i * 1.0};
        expected.push_back(p);
        text += "v " + std::to_string(p.x) + " \\\n" + std::to_string(p.y) + ' ' +
                std::to_string(i) + '\n';
        if (i % 3 == 2)
            text +=
                "usemtl m" + std::to_string(i / 3 % 7) + "\nf -3 " + std::to_string(i) + " -1\n";
    }
    const Scene scene = scene_of("a.obj", text);
    CHECK(corners_of(scene.shapes[0].mesh) == expected);
    CHECK(corners_of(flatten(scene_of("a.obj", saved_forms(text)[1]))) == expected);
    int misplaced = 0;
    for (int i = 0; i < faces; ++i) {
        misplaced +=
            scene.materials[scene.shapes[0].material_of(i)].name != 'm' + std::to_string(i % 7);
    }
    CHECK(misplaced == 0);
    check_refused("a.obj", text + "f 0 1 2\nv x\n" + text + "v y\n", "a.obj:160001: vertex 0");
}

TEST_CASE("OBJ: a position is repeated only where its normal or UV differs") {
    const Shape shape =
        scene_of("a.obj", hinge +
                              "vn 0 0 2\nvn 0 1 0\nvn nan nan nan\nvt 0.25 0.125\nvt 0.5\n"
                              "f 1/1/1 2/2/1 3/1/3\nf 2/2/1 1/1/2 4\n")
            .shapes[0];
    CHECK(shape.mesh.vertices().size() == 5);
    CHECK(normal_at(shape, 0, 0) == Vec3f{0, 0, 1});
    CHECK(normal_at(shape, 1, 1) == Vec3f{0, 1, 0});
    CHECK(normal_at(shape, 0, 2) == Vec3f{});
    CHECK(normal_at(shape, 1, 2) == Vec3f{});
    CHECK(shape.uvs[shape.mesh.triangles()[1][1]] == Uv{0.25f, 0.875f});
    CHECK(shape.uvs[shape.mesh.triangles()[1][0]] == Uv{0.5f, 1});
}

TEST_CASE("OBJ: smoothing groups") {
    const auto shape_of = [](const std::string& faces) {
        return scene_of("a.obj", hinge + faces).shapes[0];
    };
    const Shape smooth = shape_of("vt 0 0\nvt 1 1\ns 1\nf 1/1 2/1 3/1\nf 2/2 1/2 4/2\n");
    CHECK(length(normal_at(smooth, 0, 0) - normalize(Vec3f{0, 1, 1})) < 1e-6);
    CHECK(normal_at(smooth, 1, 1) == normal_at(smooth, 0, 0));
    CHECK(normal_at(smooth, 0, 2) == Vec3f{0, 0, 1});

    const Shape creased = shape_of("s 1\nf 1 2 3\ns 2\nf 2 1 4\ns off\nf 1 3 4\n");
    CHECK(normal_at(creased, 0, 0) == Vec3f{0, 0, 1});
    CHECK(normal_at(creased, 1, 1) == Vec3f{0, 1, 0});
    CHECK(normal_at(creased, 2, 0) == Vec3f{});
    CHECK(normal_at(shape_of("vn 1 0 0\ns 1\nf 1//1 2//1 3//1\n"), 0, 0) == Vec3f{1, 0, 0});
}

TEST_CASE("OBJ: vertex colours are sRGB, from 0 to 1 or to 255") {
    const Scene scene = scene_of("a.obj", "v 0 0 0 1 0.5 0\nv 1 0 0\nv 0 1 0 0 0 255\nf 1 2 3\n");
    CHECK(scene.shapes[0].colors[0].g == doctest::Approx(0.214041));
    CHECK(scene.shapes[0].colors[2].b == doctest::Approx(1));
    CHECK(scene.materials[scene.shapes[0].material].base_color == Rgb{1, 1, 1});
}

TEST_CASE("OBJ: a survey model keeps its micrometres, even beside a stray vertex") {
    const auto corners =
        corners_of("a.obj",
                   "v 0 0 0\nv 500000.001 4500000.002 100\nv 500000.002 4500000.002 100\n"
                   "v 500003.5 4500002.7 101\nf 2 3 4\n");
    CHECK(length(corners[0] - Vec3d{500000.001, 4500000.002, 100}) < 1e-6);
    CHECK(std::abs(length(corners[1] - corners[0]) - 0.001) < 1e-6);
}

}  // namespace
}  // namespace pluck::test
