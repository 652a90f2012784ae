#include <pluck/accel/transform.hpp>

#include <pluck/error.hpp>

namespace pluck {

Transform inverse(const Transform& transform) {
    const double scale = 1 / determinant(transform);
    const Vec3d row_x = cross(transform.y, transform.z) * scale;
    const Vec3d row_y = cross(transform.z, transform.x) * scale;
    const Vec3d row_z = cross(transform.x, transform.y) * scale;
    Transform result{
        {row_x.x, row_y.x, row_z.x}, {row_x.y, row_y.y, row_z.y}, {row_x.z, row_y.z, row_z.z}, {}};
    result.translation = -result.vector(transform.translation);
    // Every entry went into the translation, so it alone shows any NaN or infinity.
    if (!is_finite(result.translation)) {
        throw InputError("the transform has no inverse: it flattens space or is not finite");
    }
    return result;
}

Transform rotation_from_quaternion(double x, double y, double z, double w) {
    const double s = 2 / (x * x + y * y + z * z + w * w);
    if (!std::isfinite(s) || s == 0) throw InputError("the quaternion is zero or not finite");
    return {{1 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w)},
            {s * (x * y - z * w), 1 - s * (x * x + z * z), s * (y * z + x * w)},
            {s * (x * z + y * w), s * (y * z - x * w), 1 - s * (x * x + y * y)},
            {}};
}

Box3d transformed(const Box3d& box, const Transform& transform) {
    if (box.empty()) return {};
    Box3d result;
    for (int corner = 0; corner < 8; ++corner) {
        result.extend(transform.point({(corner & 1 ? box.upper : box.lower).x,
                                       (corner & 2 ? box.upper : box.lower).y,
                                       (corner & 4 ? box.upper : box.lower).z}));
    }
    return result;
}

}  // namespace pluck
