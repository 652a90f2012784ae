// Models as a file would give them, and the things that come with them.
#pragma once

#include <functional>

#include "renderer/support/test_scenes.hpp"

namespace pluck::test {

inline constexpr Transform y_to_z_up{.y = {0, 0, 1}, .z = {0, -1, 0}};

inline Transform spanning(Vec3d lower, Vec3d upper) {
    const Vec3d half = (upper - lower) / 2.0;
    return {{half.x, 0, 0}, {0, half.y, 0}, {0, 0, half.z}, lower + half};
}

inline void add_block(Scene& scene, Vec3d lower, Vec3d upper, const Material& material = {}) {
    add_shape(scene, cube(), material, spanning(lower, upper));
}

/// A ball of radius 1 that rests on y = 0.
inline Scene ball_model(const Material& material = {}) {
    Scene scene{.kind = SceneKind::model};
    add_shape(scene, ball(), material, placed({0, 1, 0}));
    return scene;
}

inline Scene moved(Scene scene, const Transform& transform) {
    for (MeshInstance& instance : scene.instances)
        instance.transform = transform * instance.transform;
    return scene;
}

inline Shape grid_shape(int cells, const std::function<Vec3d(double, double)>& point) {
    scenes::MeshBuilder builder;
    add_grid(builder, {cells, cells}, point);
    return builder.take_shape();
}

/// At y = 0, facing up.
inline Shape floor_shape(double width, int cells = 1) {
    return grid_shape(cells,
                      [=](double u, double v) { return Vec3d{u - 0.5, 0, 0.5 - v} * width; });
}

}  // namespace pluck::test
