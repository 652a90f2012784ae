#include <doctest/doctest.h>

#include <cmath>
#include <cstdint>
#include <vector>

#include <pluck/internal/world_ray_tree.hpp>

#include "support/isas.hpp"
#include "support/random.hpp"

namespace pluck::test {

TEST_CASE("hits that doubles confirm are those of cast_rays, alone, in batches and as instances") {
    Random random(19);
    const Vec3d far{3e6, -5e7, 1e5};
    std::vector<Vec3d> positions;
    std::vector<Triangle> triangles;
    for (std::uint32_t i = 0; i < 100; ++i) {
        const Vec3d middle = far + random.in_cube();
        for (int k = 0; k < 3; ++k) positions.push_back(middle + random.in_cube(0.4));
        triangles.push_back({3 * i, 3 * i + 1, 3 * i + 2});
    }
    const Mesh mesh = Mesh::from_positions(positions, triangles);
    std::vector<WorldRay> rays;
    for (int i = 0; i < 1001; ++i) {
        const Vec3d direction = random.direction();
        const double back = i % 3 == 0 ? 1e3 : 0, speed = i == 1000 ? 1e-100 : 1;
        rays.push_back({far + random.in_cube() - direction * back, direction * speed, 0,
                        (back + random.uniform(0, 2)) / speed});
    }
    std::vector<WorldHit> exact(rays.size());
    cast_rays(RayTree(mesh), rays, exact);

    for (const WorldRayTree& tree : {WorldRayTree(mesh), WorldRayTree({mesh}, {MeshInstance{}})}) {
        for_each_isa([&] {
            std::vector<InstanceHit> hits(rays.size());
            std::vector<std::uint8_t> flags(rays.size());
            tree.intersect(rays, hits);
            tree.occluded(rays, flags);
            int found = 0;
            for (std::size_t i = 0; i < rays.size(); ++i) {
                InstanceHit alone;
                tree.intersect({&rays[i], 1}, {&alone, 1});
                CHECK(alone == hits[i]);
                REQUIRE(hits[i].triangle == exact[i].triangle);
                CHECK(flags[i] == (exact[i] ? 1 : 0));
                if (!exact[i]) continue;
                ++found;
                CHECK(std::abs(hits[i].t / exact[i].t - 1) < 1e-9);
                CHECK(std::abs(hits[i].u - exact[i].u) + std::abs(hits[i].v - exact[i].v) < 1e-8);
            }
            CHECK(found > 200);
        });
    }
}

}  // namespace pluck::test
