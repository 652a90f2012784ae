// Files encoded by Draco and meshoptimizer themselves.
#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>
#include <meshoptimizer.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "scenes/formats/common/loading.hpp"
#include "scenes/formats/gltf/gltf_file.hpp"

namespace pluck::test {
namespace {

using doctest::Contains;

constexpr int hill_side = 8;

/// The corners of a hill's triangles.
std::vector<Vec3f> hill_corners() {
    std::vector<Vec3f> corners;
    for (int cell = 0; cell < hill_side * hill_side; ++cell) {
        for (const int corner : {0, 1, 3, 0, 3, 2}) {
            const int x = cell % hill_side + corner % 2, y = cell / hill_side + corner / 2;
            corners.push_back({float(x), float(y), float(x * y % 3)});
        }
    }
    return corners;
}

/// Whatever the order of triangles and of their corners, but not whatever their winding.
std::vector<std::array<long, 6>> centres_and_normals(const std::vector<Vec3d>& corners) {
    std::vector<std::array<long, 6>> triangles;
    for (std::size_t i = 0; i < corners.size(); i += 3) {
        const Vec3d sum = corners[i] + corners[i + 1] + corners[i + 2];
        const Vec3d n = cross(corners[i + 1] - corners[i], corners[i + 2] - corners[i]);
        triangles.push_back({std::lround(sum.x * 10), std::lround(sum.y * 10),
                             std::lround(sum.z * 10), std::lround(n.x * 10), std::lround(n.y * 10),
                             std::lround(n.z * 10)});
    }
    std::ranges::sort(triangles);
    return triangles;
}

void check_is_hill(const Scene& scene) {
    std::vector<Vec3d> expected;
    for (const Vec3f corner : hill_corners()) expected.push_back(Vec3d(corner));
    CHECK(centres_and_normals(corners_of(flatten(scene))) == centres_and_normals(expected));
    CHECK(scene.warnings.empty());
}

/// With positions, and colours that are bytes of 30 times those.
std::vector<char> draco_hill(int method) {
    const std::vector<Vec3f> corners = hill_corners();
    draco::TriangleSoupMeshBuilder builder;
    builder.Start(static_cast<int>(corners.size() / 3));
    const int colors = builder.AddAttribute(draco::GeometryAttribute::COLOR, 3, draco::DT_UINT8);
    const int positions =
        builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
    for (std::uint32_t i = 0; i < corners.size() / 3; ++i) {
        const Vec3f* p = &corners[3 * i];
        const Vec3<std::uint8_t> c[] = {Vec3<std::uint8_t>(p[0] * 30.f),
                                        Vec3<std::uint8_t>(p[1] * 30.f),
                                        Vec3<std::uint8_t>(p[2] * 30.f)};
        builder.SetAttributeValuesForFace(positions, draco::FaceIndex(i), p, p + 1, p + 2);
        builder.SetAttributeValuesForFace(colors, draco::FaceIndex(i), c, c + 1, c + 2);
    }
    draco::Encoder encoder;
    encoder.SetEncodingMethod(method);
    encoder.SetAttributeQuantization(draco::GeometryAttribute::POSITION, 16);
    draco::EncoderBuffer buffer;
    REQUIRE(encoder.EncodeMeshToBuffer(*builder.Finalize(), &buffer).ok());
    return *buffer.buffer();
}

/// The accessors' counts are wrong, as some exporters leave them.
GltfFile draco_file(const std::vector<char>& bytes) {
    GltfFile file;
    file.set("/extensionsRequired", R"(["KHR_draco_mesh_compression"])").set("/accessors", R"([
        {"count": 3, "type": "VEC3", "componentType": 5126},
        {"count": 3, "type": "VEC3", "componentType": 5121, "normalized": true},
        {"count": 3, "type": "SCALAR", "componentType": 5123}])");
    file.primitive() =
        Json::parse(R"({"attributes": {"POSITION": 0, "COLOR_0": 1}, "indices": 2})");
    file.primitive()["extensions"]["KHR_draco_mesh_compression"] = {
        {"bufferView", file.add_view(bytes)}, {"attributes", {{"POSITION", 1}, {"COLOR_0", 0}}}};
    return file;
}

TEST_CASE("glTF: Draco, by either method") {
    for (const int method : {draco::MESH_EDGEBREAKER_ENCODING, draco::MESH_SEQUENTIAL_ENCODING}) {
        const Scene scene = draco_file(draco_hill(method)).load();
        check_is_hill(scene);
        const Shape& shape = scene.shapes.at(0);
        REQUIRE(shape.colors.size() == 81);
        for (std::size_t i = 0; i < shape.colors.size(); ++i) {
            CHECK(std::abs(shape.colors[i].g * 255 - shape.mesh.vertices()[i].y * 30) < 0.1);
        }
    }
}

TEST_CASE("glTF: Draco data that is cut off, or claims gigabytes, is refused") {
    for (const int method : {draco::MESH_EDGEBREAKER_ENCODING, draco::MESH_SEQUENTIAL_ENCODING}) {
        std::vector<char> bytes = draco_hill(method);
        for (std::size_t size = 1; size < bytes.size() - 8; size += 29) {
            CHECK_THROWS_WITH_AS(draco_file({bytes.begin(), bytes.begin() + size}).load(),
                                 Contains("bufferViews[1]: its Draco data"), InputError);
        }
        const auto first_count =
            bytes.begin() + (method == draco::MESH_EDGEBREAKER_ENCODING ? 12 : 11);
        bytes.insert(first_count, 3, '\xFF');
        CHECK_THROWS_WITH_AS(draco_file(bytes).load(), Contains("would unpack"), InputError);
    }
}

/// Replaces the buffer view of an accessor by `packed`, and leaves it no plain copy.
Json& compress(GltfFile& file, std::size_t accessor, const std::vector<unsigned char>& packed,
               const Json& layout, const char* extension = "EXT_meshopt_compression") {
    const std::size_t view = file.add_view(packed);
    Json range = file.json["bufferViews"][view];
    range.update(layout);
    file.json["buffers"][1] = {{"byteLength", 1 << 20}};
    file.json["accessors"][accessor]["bufferView"] = view;
    file.json["bufferViews"][view]["buffer"] = 1;
    return file.json["bufferViews"][view]["extensions"][extension] = range;
}

std::vector<unsigned char> packed_vertices(const void* data, std::size_t count,
                                           std::size_t stride) {
    std::vector<unsigned char> packed(meshopt_encodeVertexBufferBound(count, stride));
    packed.resize(meshopt_encodeVertexBuffer(packed.data(), packed.size(), data, count, stride));
    return packed;
}

GltfFile meshopt_hill(bool as_triangles, const char* extension = "EXT_meshopt_compression") {
    const std::vector<Vec3f> corners = hill_corners();
    const std::size_t count = corners.size();
    std::vector<Vec3f> filtered(count);
#if MESHOPTIMIZER_VERSION >= 200
    meshopt_encodeFilterExp(filtered.data(), count, 12, 15, &corners[0].x,
                            meshopt_EncodeExpSharedVector);
#else
    meshopt_encodeFilterExp(filtered.data(), count, 12, 15, &corners[0].x);
#endif
    std::vector<unsigned> indices(count);
    for (unsigned i = 0; i < count; ++i) indices[i] = (i + 3) % count;
    std::vector<unsigned char> packed(8 * count);
    packed.resize(
        as_triangles
            ? meshopt_encodeIndexBuffer(packed.data(), packed.size(), indices.data(), count)
            : meshopt_encodeIndexSequence(packed.data(), packed.size(), indices.data(), count));

    GltfFile file;
    file.json["accessors"][0]["count"] = count;
    compress(
        file, 0, packed_vertices(filtered.data(), count, 12),
        {{"mode", "ATTRIBUTES"}, {"filter", "EXPONENTIAL"}, {"byteStride", 12}, {"count", count}},
        extension);
    file.primitive()["indices"] = file.add("SCALAR", std::vector<std::uint16_t>(count));
    compress(
        file, 1, packed,
        {{"mode", as_triangles ? "TRIANGLES" : "INDICES"}, {"byteStride", 2}, {"count", count}},
        extension);
    return file;
}

TEST_CASE("glTF: meshopt, in every mode and under both names") {
    check_is_hill(meshopt_hill(true).load());
    check_is_hill(meshopt_hill(false, "KHR_meshopt_compression").load());
}

TEST_CASE("glTF: meshopt's filters of normals and rotations") {
    const float normals[] = {0.6f, 0, -0.8f, 0, 0, 1, 0, 0, 1, 0, 0, 0},
                turn[] = {0, 0, 0.6f, 0.8f};
    std::array<std::int16_t, 12> filtered{};
    GltfFile file;
    meshopt_encodeFilterOct(filtered.data(), 3, 8, 16, normals);
    file.primitive()["attributes"]["NORMAL"] = file.add("VEC3", std::vector<std::int16_t>(9), true);
    compress(file, 1, packed_vertices(filtered.data(), 3, 8),
             {{"mode", "ATTRIBUTES"}, {"filter", "OCTAHEDRAL"}, {"byteStride", 8}, {"count", 3}});
    file.json["bufferViews"].back()["byteStride"] = 8;
    meshopt_encodeFilterQuat(filtered.data(), 1, 8, 16, turn);
    file.node()["extensions"]["EXT_mesh_gpu_instancing"]["attributes"]["ROTATION"] =
        file.add("VEC4", std::vector<std::int16_t>(4), true);
    compress(file, 2, packed_vertices(filtered.data(), 1, 8),
             {{"mode", "ATTRIBUTES"}, {"filter", "QUATERNION"}, {"byteStride", 8}, {"count", 1}});

    const Scene scene = file.load();
    CHECK(length(scene.shapes.at(0).normals.at(0) - Vec3f{0.6f, 0, -0.8f}) < 1e-3);
    CHECK(length(scene.instances.at(0).transform.x - Vec3d{0.28, 0.96, 0}) < 1e-3);
}

TEST_CASE("glTF: meshopt data that cannot be decoded is refused, unless it has a plain copy") {
    const std::array<const char*, 3> cases[] = {
        {"count", "4000000000", "would unpack"},
        {"byteLength", "40", "damaged"},
        {"byteLength", "400000", "runs past the end"},
        {"byteStride", "6", "ATTRIBUTES cannot have a byteStride of 6"},
        {"filter", R"("QUATERNION")", "QUATERNION cannot have a byteStride of 12"},
        {"filter", R"("SEPIA")", "\"SEPIA\" is unknown to meshoptimizer"},
    };
    for (const auto& [key, value, cause] : cases) {
        GltfFile file = meshopt_hill(true);
        file.json["bufferViews"][1]["extensions"]["EXT_meshopt_compression"][key] =
            Json::parse(value);
        CHECK_THROWS_WITH_AS(file.load(), Contains(cause), InputError);
    }
    GltfFile newer = meshopt_hill(true);
    newer.buffer[36] = '\xA7';
    CHECK_THROWS_WITH_AS(newer.load(), Contains("version 7 of the encoding"), InputError);

    GltfFile plain;
    plain.set("/bufferViews/0/extensions/KHR_meshopt_compression",
              R"({"buffer": 0, "byteLength": 4, "byteStride": 12, "count": 3, "mode": "NEW"})");
    CHECK(surface_area(plain.load()) == 0.5);
}

}  // namespace
}  // namespace pluck::test
