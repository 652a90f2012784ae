// The boxes around the parts of a triangle between axis-aligned planes.
#pragma once

#include <array>

#include "core/geometry/padding.hpp"
#include "core/simd/simd_box.hpp"

namespace pluck::accel {

/// Cuts a triangle into slices along one axis, from its low end to its high end.
class TriangleSlicer {
public:
    /// `whole` bounds the part of the triangle that is of interest.
    TriangleSlicer(const std::array<Vec3f, 3>& corners, const SimdBox& whole, int axis)
        : whole_(whole), axis_(axis), is_axis_(Int4{0, 1, 2, 3} == axis) {
        const auto& [a, b, c] = corners;
        const int a_rank = (b[axis] < a[axis]) + (c[axis] < a[axis]);
        const int b_rank = (a[axis] <= b[axis]) + (c[axis] < b[axis]);
        std::array<Float4, 3> sorted;
        sorted[a_rank] = to_float4(a);
        sorted[b_rank] = to_float4(b);
        sorted[3 - a_rank - b_rank] = to_float4(c);
        const auto [low, middle, high] = sorted;
        low_ = low;
        middle_ = middle;
        long_slope_ = slope(low, high);
        low_slope_ = slope(low, middle);
        high_slope_ = slope(middle, high);

        // Both the cuts and a ray's test round in proportion to the whole triangle, not the slice.
        const SimdBox bounds{min4(min4(low, middle), high), max4(max4(low, middle), high)};
        margin_ = is_axis_ ? splat(0) : to_float4(rounding_margin(bounds.box()));
        position_ = whole.lower[axis];
        section_ = section(position_);
    }

    /// The box around the part from the previous plane up to this one.
    SimdBox slice_to(float plane) {
        SimdBox slice = section_;
        const bool has_middle = position_ <= middle_[axis_] && middle_[axis_] <= plane;
        slice.extend(has_middle ? middle_ : slice.lower);
        section_ = section(plane);
        slice.extend(section_);
        slice.lower = is_axis_ ? splat(position_) : slice.lower - margin_;
        slice.upper = is_axis_ ? splat(plane) : slice.upper + margin_;
        position_ = plane;
        // The slice can miss the part of interest; it then shrinks to the nearest face of it.
        return {min4(max4(slice.lower, whole_.lower), whole_.upper),
                max4(min4(slice.upper, whole_.upper), whole_.lower)};
    }

    SimdBox rest() { return slice_to(whole_.upper[axis_]); }

private:
    // An edge that lies in a cutting plane has no slope; its ends are found as corners.
    Float4 slope(Float4 from, Float4 to) const {
        const Float4 edge = to - from;
        constexpr float least_run = 1e-20f;
        return edge[axis_] > least_run ? edge / edge[axis_] : splat(0);
    }

    SimdBox section(float plane) const {
        const Float4 on_long = low_ + long_slope_ * (plane - low_[axis_]);
        const float past_middle = plane - middle_[axis_];
        const Float4 on_short =
            middle_ + (past_middle < 0 ? low_slope_ : high_slope_) * past_middle;
        return {min4(on_long, on_short), max4(on_long, on_short)};
    }

    SimdBox whole_;
    int axis_;
    Int4 is_axis_;
    Float4 low_, middle_, long_slope_, low_slope_, high_slope_, margin_;
    float position_;
    SimdBox section_;
};

}  // namespace pluck::accel
