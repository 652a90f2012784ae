#include <zlib.h>

#include <cstdint>
#include <string>

#include "scenes/formats/mitsuba/xml_scene.hpp"

namespace pluck::test {
namespace {

template <class... T>
std::string little(T... values) {
    return packed(std::endian::little, values...);
}

/// Of version 3, which has no names.
std::string serialized_mesh(std::uint64_t vertices, std::uint64_t triangles,
                            const std::string& data) {
    const std::string plain = little(0x1000u, vertices, triangles) + data;
    uLongf size = compressBound(plain.size());
    std::string stream(size, '\0');
    compress2(reinterpret_cast<Bytef*>(stream.data()), &size,
              reinterpret_cast<const Bytef*>(plain.data()), plain.size(), Z_BEST_SPEED);
    return little(std::uint16_t{0x041C}, std::uint16_t{3}) + stream.substr(0, size);
}

std::string serialized_triangle(float width, std::uint32_t last_corner = 2) {
    return serialized_mesh(
        3, 1, little(0.f, 0.f, 0.f, width, 0.f, 0.f, 0.f, 1.f, 0.f, 0u, 1u, last_corner));
}

Scene serialized_scene(const std::string& bytes, int index = 0) {
    const ScratchFolder folder;
    folder.write("a.serialized", bytes);
    return load_scene(folder.write("room.xml", xml_of(R"(<shape type="serialized">
        <string name="filename" value="a.serialized"/><integer name="shape_index" value="$i"/></shape>)")),
                      {{"i", std::to_string(index)}});
}

void check_serialized_refused(const std::string& bytes, int index, const char* cause) {
    CHECK_THROWS_WITH_AS(serialized_scene(bytes, index), doctest::Contains(cause), InputError);
}

}  // namespace

TEST_CASE("a serialized file's meshes are found by its list") {
    const std::string first = serialized_triangle(2);
    const std::string file =
        first + serialized_triangle(6) + little(0u, static_cast<std::uint32_t>(first.size()), 2u);
    CHECK(surface_area(serialized_scene(file, 0)) == 1);
    CHECK(surface_area(serialized_scene(file, 1)) == 3);
    check_serialized_refused(file, 2, "a.serialized: has 2 meshes");
    check_serialized_refused(first + little(0u, 9999u, 2u), 1, "list of meshes is damaged");
}

TEST_CASE("a serialized file that is damaged, lies or swells is refused") {
    const std::string whole = serialized_triangle(1);
    for (std::size_t size = 0; size < whole.size(); ++size) {
        check_serialized_refused(whole.substr(0, size), 0, "room.xml:3: ");
    }
    check_serialized_refused(serialized_triangle(1, 3), 0, "uses vertex 3 of 3");
    check_serialized_refused(serialized_triangle(1e30f), 0, "limit of 1e18");
    check_serialized_refused(serialized_mesh(700'000'000, 1, ""), 0, "ends before");
    check_serialized_refused(serialized_mesh(3, ~std::uint64_t{0}, ""), 0, "250 million");
    check_serialized_refused(serialized_mesh(700'000'000, 1, std::string(4 << 20, '\0')), 0,
                             "100 times");
}

}  // namespace pluck::test
