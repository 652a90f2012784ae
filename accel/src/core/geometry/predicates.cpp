#include "core/geometry/predicates.hpp"

#include <array>
#include <numeric>

namespace pluck::accel {
namespace {

// A rounded result and its rounding error, which add up to the exact one.
using Exact = std::array<double, 2>;

Exact exact_sum(double a, double b) {
    const double sum = a + b, b_part = sum - a;
    return {sum, (a - (sum - b_part)) + (b - b_part)};
}

Exact exact_product(double a, double b) {
    const double product = a * b;
    return {product, std::fma(a, b, -product)};
}

std::array<Exact, 3> exact_difference(const Vec3d& a, const Vec3d& b) {
    return {exact_sum(a.x, -b.x), exact_sum(a.y, -b.y), exact_sum(a.z, -b.z)};
}

// An exact sum, held as doubles that share no bits, from the smallest up and without zeros.
class Expansion {
public:
    int sign() const { return size_ == 0 ? 0 : parts_[size_ - 1] > 0 ? 1 : -1; }

    double estimate() const { return std::accumulate(parts_.begin(), parts_.begin() + size_, 0.0); }

    void add_product(double factor, const Exact& a, const Exact& b) {
        if (factor == 0) return;
        for (const double x : a) {
            for (const double y : b) {
                if (x == 0 || y == 0) continue;
                for (const double xy : exact_product(x, y)) {
                    for (const double term : exact_product(xy, factor)) add(term);
                }
            }
        }
    }

private:
    void add(double term) {
        if (term == 0) return;
        int kept = 0;
        for (int i = 0; i < size_; ++i) {
            const auto [sum, error] = exact_sum(term, parts_[i]);
            parts_[kept] = error;
            kept += error != 0;
            term = sum;
        }
        parts_[kept] = term;
        size_ = kept + (term != 0);
    }

    // A determinant has six products of three differences. Each multiplies out to 2 * 2 * 2
    // products of doubles, and each of those to four terms.
    std::array<double, 6 * 8 * 4> parts_;
    int size_ = 0;
};

}  // namespace

int exact_orientation(const Vec3d& a, const Vec3d& b, const Vec3d& c, const Vec3d& d) {
    if (d == b || d == c || b == c) return 0;
    const auto u = exact_difference(b, a), v = exact_difference(c, a), w = exact_difference(d, a);
    Expansion volume;
    for (int axis = 0; axis < 3; ++axis) {
        const int i = (axis + 1) % 3, j = (axis + 2) % 3;
        for (const double part : w[axis]) {
            volume.add_product(part, u[i], v[j]);
            volume.add_product(-part, u[j], v[i]);
        }
    }
    return volume.sign();
}

double exact_triple_product(const Vec3d& w, const Vec3d& a, const Vec3d& b, const Vec3d& c,
                            const Vec3d& d) {
    const auto u = exact_difference(b, a), v = exact_difference(d, c);
    Expansion volume;
    for (int axis = 0; axis < 3; ++axis) {
        const int i = (axis + 1) % 3, j = (axis + 2) % 3;
        volume.add_product(w[axis], u[i], v[j]);
        volume.add_product(-w[axis], u[j], v[i]);
    }
    return volume.estimate();
}

int orientation_along(int axis, const Vec3d& a, const Vec3d& b, const Vec3d& c) {
    const int i = (axis + 1) % 3, j = (axis + 2) % 3;
    const double plus = (b[i] - a[i]) * (c[j] - a[j]), minus = (b[j] - a[j]) * (c[i] - a[i]);
    const double error = (std::abs(plus) + std::abs(minus)) * 0x1p-51;  // three roundings occur
    if (std::abs(plus - minus) >= error) return (plus > minus) - (plus < minus);
    const auto u = exact_difference(b, a), v = exact_difference(c, a);
    Expansion area;
    area.add_product(1, u[i], v[j]);
    area.add_product(-1, u[j], v[i]);
    return area.sign();
}

}  // namespace pluck::accel
