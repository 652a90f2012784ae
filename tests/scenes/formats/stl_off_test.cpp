#include <cctype>
#include <cstdint>
#include <limits>

#include "scenes/formats/common/loading.hpp"

namespace pluck::test {
namespace {

const std::vector<Vec3d> two_facets{{0, 0, 0},   {1.5, 0, 0}, {0, 1, 0},
                                    {1.5, 0, 0}, {1.5, 1, 0}, {0, 1, 0}};

const std::string two_solids =
    "solid facet of a vertex\nfacet normal nan nan nan\nouter loop\nvertex 0 0 0\nvertex 1.5 0 "
    "0\nvertex 0 1 0\n"
    "endloop\nendfacet\nendsolid facet of a vertex\n"
    "solid\nfacet normal 0 0 1\nouter loop\nvertex 1.5e+000 -0 0\nvertex 1.5 1 0\nvertex 0 1 0\n"
    "endloop\nendfacet\nendsolid\n";

std::string binary_stl(std::string bytes, std::uint32_t count = 2, float last = 0) {
    bytes.resize(80, ' ');
    constexpr std::uint16_t attributes = 0;
    return bytes + packed(std::endian::little, count, 0.f, 0.f, 1.f, 0.f, 0.f, 0.f, 1.5f, 0.f, 0.f,
                          0.f, 1.f, 0.f, attributes, 0.f, 0.f, 1.f, 1.5f, 0.f, 0.f, 1.5f, 1.f, 0.f,
                          0.f, 1.f, last, attributes);
}

TEST_CASE("STL: text with several solids, however it was saved") {
    for (const std::string& form : saved_forms(two_solids))
        CHECK(corners_of("a.stl", form) == two_facets);
    std::string capitals = two_solids;
    for (char& c : capitals) c = static_cast<char>(std::toupper(c));
    CHECK(corners_of("A.STL", capitals) == two_facets);
    CHECK(corners_of("one-line", replaced(two_solids, "\n", " ")) == two_facets);
    CHECK(corners_of("a.stl", replaced(replaced(two_solids, "endloop", "end loop"), "endfacet",
                                       "end facet")) == two_facets);
    CHECK(flatten(scene_of("a.stl", two_solids)).vertices().size() == 4);
}

TEST_CASE("STL: binary, whatever its header says") {
    for (const char* header : {"", "solid part", "solid part\nfacet normal", "ply\n", "{"}) {
        CHECK(corners_of("no-extension", binary_stl(header)) == two_facets);
        CHECK(corners_of("a.stl", binary_stl(header[0] == 's' ? header : "") + "\r\n") ==
              two_facets);
    }
    CHECK(corners_of("a.stl", binary_stl("solid", 0)) == two_facets);
    CHECK(flatten(scene_of("a.stl", binary_stl(""))).vertices().size() == 4);
    check_one_warning(scene_of("a.stl", binary_stl("", 1)), "50 bytes after them");
}

TEST_CASE("STL: faults") {
    check_refused("a.stl", binary_stl("", 4'000'000'000), "claims 4000000000");
    check_refused("a.stl", binary_stl("solid").substr(0, 150), "cut off");
    check_refused("a.stl", binary_stl("", 2, std::numeric_limits<float>::infinity()), "triangle 1");
    check_refused("a.stl", two_solids.substr(0, 90), "cut off");
    check_refused("a.stl", two_solids.substr(0, two_solids.rfind("endsolid")), "cut off");
    check_refused("a.stl", replaced(two_solids, "1.5 0 0", "1.5 x 0"),
                  "a.stl:5: expected a number");
    check_refused("a.stl", replaced(two_solids, "vertex 0 0 0\n", ""), "fewer than three");
    check_refused("a.stl", "solid a\nendsolid a\n", "no faces");
}

const std::string off_facets =
    "OFF\n# two facets\n4 2 0\n0 0 0\n1.5 0 0\n0 1 0\n1.5 1 0\n3 0 1 2\n3 1 3 2\n";

TEST_CASE("OFF: every form of the header, however it was saved") {
    for (const std::string& form : saved_forms(off_facets))
        CHECK(corners_of("a.off", form) == two_facets);
    for (const char* header : {"OFF 4 2 0", "OFF4 2 0", "4 2 0", "off\n4 2", "nOFF\n3\n4 2 0"}) {
        CHECK(corners_of("a.off", replaced(off_facets, "OFF\n# two facets\n4 2 0", header)) ==
              two_facets);
    }
}

TEST_CASE("OFF: normals, colours and weights") {
    const std::string vertices = "3 1 0\n0 0 0 @\n1 0 0 @\n0 1 0 @\n3 0 1 2";
    const Shape shape =
        scene_of("a.off", "STCNOFF\n" + replaced(vertices, "@", "0 0 1 0 128 0 255 0.5 0.25"))
            .shapes[0];
    CHECK(shape.normals[0] == Vec3f{0, 0, 1});
    CHECK(shape.colors[1].g == doctest::Approx(0.215861));
    CHECK(shape.uvs[2] == Uv{0.5f, 0.75f});
    CHECK(corners_of("a.off", "4OFF\n" + replaced(vertices, "@", "2"))[1] == Vec3d{0.5, 0, 0});
    CHECK(scene_of("a.off", replaced(vertices, "@", "") + " 0 0.5 0").shapes[0].colors[0].g ==
          doctest::Approx(0.214041));
}

TEST_CASE("OFF: faults") {
    check_refused("a.off", replaced(off_facets, "4 2 0", "4 4000000000 0"), "claims");
    check_refused("a.off", replaced(off_facets, "4 2 0", "4 3 0"), "cut off after 2 of 3 faces");
    check_refused("a.off", replaced(off_facets, "1 3 2", "1 4 2"),
                  "a.off:9: vertex 4 does not exist");
    check_refused("a.off", replaced(off_facets, "3 0 1 2", "3 0 1"), "a.off:8: ");
    check_refused("a.off", replaced(off_facets, "1.5 0 0", "inf 0 0"), "a.off:5: ");
    check_refused("a.off", "OFF BINARY\n", "cut off");
}

}  // namespace
}  // namespace pluck::test
