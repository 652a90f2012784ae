#include "proximity/motion/path.hpp"

#include <array>

#include "core/geometry/corners.hpp"

namespace pluck::accel {

// Finds the rotation's quaternion, times a factor, from whichever of its components is largest
// (Shepperd, "Quaternion from Rotation Matrix", 1978).
Turn turn_between(const Transform& from, const Transform& to) {
    if (from.x == to.x && from.y == to.y && from.z == to.z) return {};
    std::array<Vec3d, 3> columns;
    for (int k = 0; k < 3; ++k) columns[k] = to.vector({from.x[k], from.y[k], from.z[k]});
    const auto& [x, y, z] = columns;
    const Vec3d skew{y.z - z.y, z.x - x.z, x.y - y.x};
    const double trace = x.x + y.y + z.z;

    Vec3d imaginary = skew;
    double real = 1 + trace;
    if (trace < 0) {
        // Components that tie but for rounding count as equal, and the first of them decides.
        const int k = longest_axis({x.x + 1 + 2e-9, y.y + 1 + 1e-9, z.z + 1});
        imaginary = columns[k] + Vec3d{x[k], y[k], z[k]};
        imaginary[k] += 1 - trace;
        real = skew[k];
        // Rounding must not choose the way of half a turn.
        if (real < -0.5e-6 * length(imaginary)) {
            imaginary = -imaginary;
            real = -real;
        }
    }
    const double sine = length(imaginary);
    if (sine < 0x1p-100) return {};
    return {imaginary / sine, 2 * std::atan2(sine, real)};
}

}  // namespace pluck::accel
