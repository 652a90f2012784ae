#include <iostream>

#include <pluck/accel/proximity.hpp>

int main() {
    const pluck::Mesh tetrahedron({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                                  {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}});
    const pluck::ProximityTree tree(tetrahedron);

    // One tree serves any number of poses.
    const pluck::Transform at_rest, raised{.translation = {0, 0, 3.5}};
    const pluck::DistanceResult gap = pluck::distance(tree, at_rest, tree, raised);

    std::cout << gap.distance << " apart, at z = " << gap.point_a.z << " and z = " << gap.point_b.z
              << '\n';
}
