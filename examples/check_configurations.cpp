#include <cstdint>
#include <iostream>
#include <vector>

#include <pluck/accel/body_set.hpp>

int main() {
    const pluck::ProximityTree tree(pluck::Mesh({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                                                {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}}));
    const auto at = [](double x) { return pluck::Transform{.translation = {x, 0, 0}}; };
    const pluck::BodySet set({{tree, at(0)}, {tree, at(1.25)}, {tree, at(5)}});

    for (const pluck::BodyDistance& near : pluck::pairs_within(set, 0.5)) {
        std::cout << near.bodies.a << " is " << near.distance << " from " << near.bodies.b << '\n';
    }

    // Body 2 in two other places, while the rest stay where they are.
    const std::vector<std::uint32_t> moving{2};
    const std::vector<pluck::Transform> poses{at(3), at(2)};
    for (const auto& pair : pluck::any_collision_each(set, {moving, poses})) {
        std::cout << (pair ? "collides\n" : "free\n");
    }
}
