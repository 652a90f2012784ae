#include <doctest/doctest.h>

#include "geometry/attributes.hpp"
#include "renderer/support/test_scenes.hpp"

namespace pluck::test {
namespace {

TEST_CASE("each packed triangle is the scene's, whatever its material and placement") {
    using namespace renderer;
    Scene scene = empty_scene(1);
    add_shape(scene, ball(false), matte(0.1f));
    add_shape(scene, square(), matte(0.2f), {.x = {-2, 0, 0}});
    add_shape(scene, ball(), matte(0.3f), placed({3, 0, 0}));
    Shape& striped = scene.shapes.back();
    for (std::uint32_t i = 0; i < striped.mesh.triangles().size(); ++i)
        striped.triangle_materials.push_back(i < 100 ? i / 7 % 3 : 1);
    scene.instances.push_back({2, upside_down});

    Geometry geometry(scene, {});
    geometry.pack();
    REQUIRE(geometry.is_packed());
    const auto [triangles, normals] = geometry.packed();
    std::uint32_t id = 0;
    int wrong = 0;
    for (std::uint32_t instance = 0; instance < scene.instances.size(); ++instance) {
        const auto& [mesh, transform] = scene.instances[instance];
        const Shape& shape = scene.shapes[mesh];
        for (std::uint32_t i = 0; i < shape.mesh.triangles().size(); ++i, ++id) {
            const Triangle corners = shape.mesh.triangles()[i];
            const Geometry::Patch patch = geometry.patch({.triangle = id});
            wrong += patch.instance != instance || patch.material != shape.material_of(i);

            const Vec3d second =
                transform.point(Vec3d(shape.mesh.vertices()[corners[1]]) + shape.mesh.origin());
            const PackedTriangle<Scalar>& packed = triangles[id];
            wrong += length(Vec3d(packed.corner + packed.edge1) + geometry.tree().origin() -
                            second) > 1e-5;
            wrong += packed.uv.v != (shape.uvs.empty() ? 0 : shape.uvs[corners[0]].v);
            wrong += normals[geometry.normals_index({instance, i, 0, 0})].c !=
                     (shape.normals.empty() ? Vec3f{} : shape.normals[corners[2]]);
        }
    }
    CHECK(id == triangle_count(scene));
    CHECK(wrong == 0);
}

}  // namespace
}  // namespace pluck::test
