#include <iostream>
#include <vector>

#include <pluck/accel/ray_tree.hpp>

int main() {
    const pluck::Mesh mesh({{0, 0, 1}, {1, 0, 1}, {0, 1, 1}}, {{0, 1, 2}});
    const pluck::RayTree tree(mesh);

    const std::vector<pluck::Ray> rays{{.origin = {0.25f, 0.25f, 0}, .direction = {0, 0, 1}},
                                       {.origin = {0.75f, 0.75f, 0}, .direction = {0, 0, 1}}};
    std::vector<pluck::Hit> hits(rays.size());
    tree.intersect(rays, hits);

    for (const pluck::Hit& hit : hits) {
        if (hit) {
            std::cout << "triangle " << hit.triangle << " at t = " << hit.t << '\n';
        } else {
            std::cout << "miss\n";
        }
    }
}
