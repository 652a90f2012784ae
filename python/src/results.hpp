// Arrays of results that queries on two meshes and on sets of bodies share.
#pragma once

#include <array>
#include <cmath>
#include <span>
#include <vector>

#include <pluck/accel/proximity.hpp>

#include "arrays.hpp"

namespace pluck::python {

class DistanceArrays {
public:
    explicit DistanceArrays(const Shape& shape)
        : distance_(shape), point_a_(shape), point_b_(shape), a_(shape), b_(shape) {}

    /// Takes a `DistanceResult` or a `BodyDistance`.
    template <class Result>
    void set(std::size_t i, const Result& result) const {
        const bool found = std::isfinite(result.distance);
        distance_[i] = result.distance;
        point_a_[i] = found ? result.point_a : no_point;
        point_b_[i] = found ? result.point_b : no_point;
        a_[i] = to_id(result.triangles.a);
        b_[i] = to_id(result.triangles.b);
    }

    nb::tuple result() const {
        return nb::make_tuple(distance_.result(), point_a_.result(), point_b_.result(), a_.result(),
                              b_.result());
    }

private:
    Output<double> distance_;
    Output<Vec3d> point_a_, point_b_;
    Output<std::int32_t> a_, b_;
};

/// An array of shape (..., 4, 4).
class MatrixOutput {
public:
    explicit MatrixOutput(const Shape& shape) : entries_(with_matrix_axes(shape)) {}

    void set(std::size_t i, const Transform& pose) const {
        const std::array columns{pose.x, pose.y, pose.z, pose.translation};
        const std::span<double> matrix = entries_.block(16 * i, 16);
        for (int column = 0; column < 4; ++column) {
            for (int row = 0; row < 3; ++row) matrix[4 * row + column] = columns[column][row];
            matrix[12 + column] = column == 3 ? 1 : 0;
        }
    }

    nb::object result() const { return entries_.result(); }

private:
    static Shape with_matrix_axes(Shape shape) {
        shape.add_axis(4);
        shape.add_axis(4);
        return shape;
    }

    Output<double> entries_;
};

/// Pairs of triangles or of bodies, as an array of shape (n, 2).
template <class Pair>
nb::object to_pair_array(const std::vector<Pair>& pairs) {
    const Output<std::int32_t> ids({pairs.size(), 2});
    for (std::size_t i = 0; i < pairs.size(); ++i) {
        ids[2 * i] = to_id(pairs[i].a);
        ids[2 * i + 1] = to_id(pairs[i].b);
    }
    return ids.result();
}

}  // namespace pluck::python
