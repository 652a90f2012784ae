// A patch that faces one way is thinnest along its mean normal, which is known without solving for
// eigenvectors. The rest get their principal axes, or the mesh's own where those fit better, as
// they do on machined parts. The box is then rotated about its thin axis to where it has the least
// area, which principal axes miss on round and square patches.
#include "proximity/wide/layout/patch_fit.hpp"

#include <cmath>
#include <numbers>
#include <optional>

#include "core/simd/simd_box.hpp"

namespace pluck::accel {
namespace {

// Choices are made from about this many leaves, evenly spaced; only the final sizes take all.
constexpr std::size_t sampled_leaves = 24;

std::size_t sample_step(const Patch& patch) {
    return 1 + patch.leaves.size() / sampled_leaves;
}

// One corner of each triangle of a leaf, relative to a pivot.
struct CornerRow {
    Float4 x, y, z;

    CornerRow(const OrientedLeaf& leaf, int corner, Vec3f pivot)
        : x(std::bit_cast<Float4>(leaf.corners[corner][0]) - pivot.x),
          y(std::bit_cast<Float4>(leaf.corners[corner][1]) - pivot.y),
          z(std::bit_cast<Float4>(leaf.corners[corner][2]) - pivot.z) {}

    Float4 along(Vec3f axis) const { return x * axis.x + y * axis.y + z * axis.z; }
};

Axes principal_axes_of(const Patch& patch) {
    Covariance covariance{Vec3d(patch.leaves[0].corner(0, 0))};
    for (std::size_t i = 0; i < patch.leaves.size(); i += sample_step(patch)) {
        const OrientedLeaf& leaf = patch.leaves[i];
        for (int triangle = 0; triangle < std::ssize(leaf.triangles()); ++triangle) {
            for (int k = 0; k < 3; ++k) covariance.add(Vec3d(leaf.corner(triangle, k)));
        }
    }
    return covariance.principal_axes();
}

std::optional<Axes> axes_around_normal(const Patch& patch) {
    const double facing = length(patch.normal);
    if (facing <= 0.8 * patch.area) return std::nullopt;
    const Vec3d normal = patch.normal / facing, across = cross(normal, patch.longest_edge);
    if (length(across) <= 0.1 * length(patch.longest_edge)) return std::nullopt;
    const Vec3d v = normalize(across);
    return {{cross(v, normal), v, normal}};
}

// Tries eight rotations within a right angle, a lane to each.
Axes rotated_to_least_area(const Patch& patch, const Axes& axes) {
    constexpr std::array<double, 9> cosine{1.0,
                                           0.9807852804032304,
                                           0.9238795325112867,
                                           0.8314696123025452,
                                           std::numbers::sqrt2 / 2,
                                           0.5555702330196023,
                                           0.38268343236508984,
                                           0.19509032201612833,
                                           0.0};
    const auto lanes = [&](int first, int step) {
        return Float4{float(cosine[first]), float(cosine[first + step]),
                      float(cosine[first + 2 * step]), float(cosine[first + 3 * step])};
    };
    const Float4 cosines[2] = {lanes(0, 1), lanes(4, 1)}, sines[2] = {lanes(8, -1), lanes(4, -1)};
    const Vec3f pivot = patch.leaves[0].corner(0, 0), u(axes[0]), v(axes[1]);
    SimdBox lengths[2], widths[2];
    for (std::size_t i = 0; i < patch.leaves.size(); i += sample_step(patch)) {
        for (int corner = 0; corner < 3; ++corner) {
            const CornerRow row(patch.leaves[i], corner, pivot);
            const Float4 x = row.along(u), y = row.along(v);
            for (int lane = 0; lane < 4; ++lane) {
                for (int k = 0; k < 2; ++k) {
                    lengths[k].extend(cosines[k] * x[lane] + sines[k] * y[lane]);
                    widths[k].extend(cosines[k] * y[lane] - sines[k] * x[lane]);
                }
            }
        }
    }
    const auto areas = std::bit_cast<std::array<float, 8>>(
        std::array{lengths[0].size() * widths[0].size(), lengths[1].size() * widths[1].size()});
    const auto turn = std::ranges::min_element(areas) - areas.begin();
    const double c = cosine[turn], s = cosine[8 - turn];
    return {axes[0] * c + axes[1] * s, axes[1] * c - axes[0] * s, axes[2]};
}

Obb<float> box_along(const Patch& patch, const Axes& exact_axes) {
    const std::array axes{Vec3f(exact_axes[0]), Vec3f(exact_axes[1]), Vec3f(exact_axes[2])};
    const Vec3f pivot = patch.leaves[0].corner(0, 0);
    SimdBox projections[3];
    for (const OrientedLeaf& leaf : patch.leaves) {
        for (int corner = 0; corner < 3; ++corner) {
            const CornerRow row(leaf, corner, pivot);
            for (int k = 0; k < 3; ++k) projections[k].extend(row.along(axes[k]));
        }
    }
    Vec3d center(pivot);
    Vec3f half;
    for (int k = 0; k < 3; ++k) {
        const auto& [lower, upper] = projections[k];
        const float low = std::min({lower[0], lower[1], lower[2], lower[3]});
        const float high = std::max({upper[0], upper[1], upper[2], upper[3]});
        center += exact_axes[k] * ((low + high) / 2.0);
        half[k] = (high - low) / 2;
    }
    const float rounding = (half.x + half.y + half.z) * 0x1p-20f;
    return {Vec3f(center), axes, half + Vec3f{rounding, rounding, rounding}};
}

double face_areas(const Obb<float>& box) {
    const auto [x, y, z] = Vec3d(box.half_size);
    return x * y + y * z + z * x;
}

void keep_longer(Vec3d& longest, Vec3d edge) {
    if (dot(edge, edge) > dot(longest, longest)) longest = edge;
}

}  // namespace

Patch Patch::of(const OrientedLeaf& leaf) {
    Patch patch{{&leaf, 1}};
    for (int i = 0; i < std::ssize(leaf.triangles()); ++i) {
        const Vec3d a(leaf.corner(i, 0)), b(leaf.corner(i, 1)), c(leaf.corner(i, 2));
        const Vec3d normal = cross(b - a, c - a);
        patch.normal += normal;
        patch.area += length(normal);
        for (const Vec3d& edge : {b - a, c - b, a - c}) keep_longer(patch.longest_edge, edge);
    }
    return patch;
}

void Patch::add(const Patch& other) {
    leaves = {std::min(leaves.data(), other.leaves.data()), leaves.size() + other.leaves.size()};
    normal += other.normal;
    area += other.area;
    keep_longer(longest_edge, other.longest_edge);
}

Obb<float> fit_box(const Patch& patch) {
    const std::optional<Axes> flat = axes_around_normal(patch);
    const Obb<float> turned =
        box_along(patch, rotated_to_least_area(patch, flat ? *flat : principal_axes_of(patch)));
    if (flat) return turned;
    const Obb<float> upright = box_along(patch, {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}});
    return face_areas(upright) < face_areas(turned) ? upright : turned;
}

Vec3f corner_near(const Patch& patch, Vec3f point) {
    Vec3f nearest = patch.leaves[0].corner(0, 0);
    float least = std::numeric_limits<float>::infinity();
    for (std::size_t i = 0; i < patch.leaves.size(); i += sample_step(patch)) {
        for (int triangle = 0; triangle < OrientedLeaf::width; ++triangle) {
            const Vec3f corner = patch.leaves[i].corner(triangle, 0);
            const float square = dot(corner - point, corner - point);
            if (square < least) nearest = corner;
            least = std::min(least, square);
        }
    }
    return nearest;
}

}  // namespace pluck::accel
