#include "text/file_bytes.hpp"

#include <bit>
#include <chrono>
#include <cstdint>
#include <filesystem>

#include "formats/read_scene.hpp"
#include "scenes/formats/common/loading.hpp"

namespace pluck::test {
namespace {

using text::FileBytes;

/// Files in each format that is read a few megabytes at a time, with so many triangles.
constexpr std::uint32_t paged_triangles = 50'000;

/// Each triangle is (x, 0, 0) (x + 1, 0, 0) (x, 1, 0), and comes with padding.
std::vector<std::pair<std::string, std::string>> paged_files() {
    constexpr auto order = std::endian::little;
    const std::string padding(29, ' '), count = std::to_string(paged_triangles);
    const std::string vertex_count = std::to_string(3 * paged_triangles);
    std::string points, faces, obj, floats, indices;
    std::string stl = std::string(80, ' ') + packed(order, paged_triangles);
    for (std::uint32_t i = 0; i < paged_triangles; ++i) {
        const std::string x = std::to_string(i);
        for (const std::string& point : {x + " 0 0", std::to_string(i + 1) + " 0 0", x + " 1 0"}) {
            points.append(point).append(padding).append("\n");
            obj.append("v ").append(point).append(padding).append("\n");
        }
        obj += "f -3 -2 -1\n";
        faces += "3 " + std::to_string(3 * i) + " " + std::to_string(3 * i + 1) + " " +
                 std::to_string(3 * i + 2) + "\n";
        const std::string corners =
            packed(order, float(i), 0.f, 0.f, float(i + 1), 0.f, 0.f, float(i), 1.f, 0.f);
        floats += corners;
        indices += packed(order, '\3', 3 * i, 3 * i + 1, 3 * i + 2);
        stl.append(12, '\0').append(corners).append(2, '\0');
    }
    const std::string ply =
        " 1.0\nelement vertex " + vertex_count +
        "\nproperty float x\nproperty float y\nproperty float z\nelement face " + count +
        "\nproperty list uchar int vertex_indices\nend_header\n";
    const std::string long_comment = "#" + std::string(5 << 20, '-') + "\n";
    return {
        {"a.obj", obj},
        {"a.stl", stl},
        {"a.ply", "ply\nformat ascii" + ply + points + faces},
        {"b.ply", "ply\nformat binary_little_endian" + ply + floats + indices},
        {"a.off", "OFF\n" + vertex_count + " " + count + " 0\n" + long_comment + points + faces}};
}

TEST_CASE("a large file is read whole, and is an error if it shrinks meanwhile") {
    const ScratchFolder folder;
    for (const auto& [name, bytes] : paged_files()) {
        CAPTURE(name);
        const auto file = folder.write(name, bytes);
        const Scene scene = load_scene(file);
        CHECK(triangle_count(scene) == paged_triangles);
        CHECK(surface_area(scene) == paged_triangles / 2);

        const FileBytes opened(file, FileBytes::Reading::on_demand);
        resize_file(file, bytes.size() - 1);
        scenes::LoadContext context;
        CHECK_THROWS_WITH_AS(scenes::read_scene({name, {}, opened.view(), &opened}, context),
                             doctest::Contains("changed while it was being read"), InputError);
    }
}

TEST_CASE("a file that is rewritten at the same size is noticed") {
    const ScratchFolder folder;
    const auto file = folder.write("a", "old");
    last_write_time(file, last_write_time(file) - std::chrono::seconds(1));
    const FileBytes whole(file), opened(file, FileBytes::Reading::on_demand);
    CHECK_NOTHROW(opened.check_unchanged());
    folder.write("a", "new");
    CHECK_THROWS_AS(opened.check_unchanged(), InputError);
    CHECK(whole.view() == "old");
}

}  // namespace
}  // namespace pluck::test
