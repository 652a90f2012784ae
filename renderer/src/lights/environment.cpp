#include "lights/environment.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include "geometry/angles.hpp"
#include "textures/texture.hpp"

namespace pluck::renderer {
namespace {

/// Filters as the kernel does. `u` and `v` are from 0 to 1.
Vec3f sky_at(const EnvironmentLight& sky, float u, float v) {
    if (sky.texels.empty()) return sky.color;
    const float x = u * static_cast<float>(sky.width) + 0.5f,
                y = v * static_cast<float>(sky.height) + 0.5f;
    const int right = static_cast<int>(x), below = static_cast<int>(y);
    const auto row = [&](int index) {
        const Texel<Scalar>* texels =
            &sky.texels[static_cast<std::size_t>(std::clamp(index, 0, sky.height - 1)) * sky.width];
        const Vec3f first = texels[right > 0 ? right - 1 : sky.width - 1].color;
        return first + (texels[right < sky.width ? right : 0].color - first) *
                           (x - static_cast<float>(right));
    };
    const Vec3f top = row(below - 1);
    return (top + (row(below) - top) * (y - static_cast<float>(below))) * sky.color;
}

/// The sky on a grid of latitudes and longitudes.
class SkyScan {
public:
    SkyScan(const EnvironmentLight& sky, int columns, int rows)
        : sky_(sky), rows_(rows), horizon_(columns) {
        for (int x = 0; x < columns; ++x) {
            const double longitude = radians((x + 0.5) / columns * 360 - 180);
            horizon_[x] = Vec3f(Vec3d(sky.right) * std::sin(longitude) -
                                Vec3d(sky.back) * std::cos(longitude));
        }
    }

    /// Calls `visit(direction, radiance, weight)` along a row. The weight is in proportion to solid
    /// angle.
    template <class Visit>
    [[gnu::flatten]] void row(int y, const Visit& visit) const {
        const auto columns = static_cast<int>(horizon_.size());
        const float v = (static_cast<float>(y) + 0.5f) / static_cast<float>(rows_);
        const auto sine = static_cast<float>(std::sin(radians(v * 180))),
                   cosine = static_cast<float>(std::cos(radians(v * 180)));
        for (int x = 0; x < columns; ++x) {
            const float u = (static_cast<float>(x) + 0.5f) / static_cast<float>(columns);
            visit(horizon_[x] * sine + sky_.up * cosine, sky_at(sky_, u, v), sine);
        }
    }

private:
    const EnvironmentLight& sky_;
    int rows_;
    std::vector<Vec3f> horizon_;
};

}  // namespace

bool EnvironmentLight::even() const {
    double sum = 0, brightest = 0;
    for (const Texel<Scalar>& texel : texels) {
        sum += max_component(texel.color);
        brightest = std::max<double>(brightest, max_component(texel.color));
    }
    return brightest * static_cast<double>(texels.size()) <= 3 * sum;
}

EnvironmentLight make_environment_light(const Environment& environment) {
    const double turn = radians(environment.rotation);
    const auto oriented = [&](Vec3d axis) {
        return Vec3f(normalize(environment.orientation.vector(axis)));
    };
    EnvironmentLight sky{.color = to_vector(environment.color),
                         .right = oriented({std::cos(turn), 0, -std::sin(turn)}),
                         .up = oriented({0, 1, 0}),
                         .back = oriented({std::sin(turn), 0, std::cos(turn)})};
    if (!environment.image) return sky;
    sky.width = environment.image->width();
    sky.height = environment.image->height();
    sky.texels.reserve(static_cast<std::size_t>(sky.width) * sky.height);
    for (int y = 0; y < sky.height; ++y) {
        for (int x = 0; x < sky.width; ++x) {
            const Vec3f color = to_vector(environment.image->rgb(x, y));
            sky.texels.push_back({is_finite(color) ? max(color, {}) : Vec3f{}});
        }
    }
    return sky;
}

DirectionGrid power_per_cell(const EnvironmentLight& sky) {
    const auto side = static_cast<int>(std::bit_ceil(std::clamp<unsigned>(sky.height, 32, 1024)));
    DirectionGrid light(side), visits(side);
    const int columns = std::max(sky.width, 4 * side), rows = std::max(sky.height, 2 * side);
    const SkyScan scan(sky, columns, rows);
    // A band of rows is read on all threads, and then summed in order.
    constexpr int band = 64;
    std::vector<std::vector<std::pair<std::uint32_t, float>>> powers(band);
    for (int first = 0; first < rows; first += band) {
        const int count = std::min(band, rows - first);
        tbb::parallel_for(0, count, [&](int y) {
            powers[y].resize(columns);
            auto next = powers[y].begin();
            scan.row(first + y, [&](Vec3f direction, Vec3f radiance, float) {
                *next++ = {
                    static_cast<std::uint32_t>(light.cell_of(direction)),
                    (radiance.x + radiance.y + radiance.z) / 3 * light.solid_angle(direction)};
            });
        });
        for (int y = 0; y < count; ++y) {
            for (const auto& [cell, power] : powers[y]) {
                light.cells[cell] += power;
                visits.cells[cell] += 1;
            }
        }
    }
    for (std::size_t i = 0; i < light.cells.size(); ++i)
        light.cells[i] /= std::max(visits.cells[i], 1.f);
    // The rim of a small sun may reach into a cell between the points that were looked at.
    const DirectionGrid halo = light.blurred();
    for (std::size_t i = 0; i < light.cells.size(); ++i)
        light.cells[i] += (halo.cells[i] - light.cells[i]) / 8;
    return light;
}

Ambient::Ambient(const EnvironmentLight& sky) {
    std::array<Vec3d, 6> sums;
    std::array<double, 6> weights{};
    const int rows = std::max(sky.height, 16);
    const SkyScan scan(sky, std::max(sky.width, 32), rows);
    for (int y = 0; y < rows; ++y) {
        scan.row(y, [&](Vec3f direction, Vec3f radiance, float weight) {
            for (int axis = 0; axis < 3; ++axis) {
                const int side = 2 * axis + (direction[axis] < 0);
                const double share = std::abs(direction[axis]) * weight;
                sums[side] += Vec3d(radiance) * share;
                weights[side] += share;
            }
        });
    }
    for (int side = 0; side < 6; ++side) sides_[side] = Vec3f(sums[side] / weights[side]);
}

}  // namespace pluck::renderer
