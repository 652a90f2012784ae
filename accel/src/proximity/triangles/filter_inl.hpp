// Triangle distance and overlap in floats, a pair of triangles to each lane.
//
// Both tests only ever report a gap along some direction. A badly rounded direction shows a smaller
// gap, never a false one, so slivers and degenerate triangles need no special care, and whatever a
// test lets through is decided in double precision. Coordinates must be scaled to about [-1, 1].
#if defined(PLUCK_PROXIMITY_TRIANGLES_FILTER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_PROXIMITY_TRIANGLES_FILTER_INL
#undef PLUCK_PROXIMITY_TRIANGLES_FILTER_INL
#else
#define PLUCK_PROXIMITY_TRIANGLES_FILTER_INL
#endif

#include "proximity/triangles/lanes_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// Added to what may be zero or may have underflowed, always on the side of a smaller gap.
inline constexpr float tiny = 1e-35f;

template <class V>
struct Triangles {
    Points<V> corners[3];

    PLUCK_INLINE Points<V> edge(int i) const { return corners[i == 2 ? 0 : i + 1] - corners[i]; }
    PLUCK_INLINE Points<V> normal() const { return cross(edge(2), edge(0)); }
    PLUCK_INLINE Points<V> corner_sum() const { return corners[0] + corners[1] + corners[2]; }
};

template <class V>
PLUCK_INLINE V clamp_to_unit(V share) {
    const hn::DFromV<V> d;
    return Min(Max(share, Zero(d)), Set(d, 1));
}

template <class V>
PLUCK_INLINE V norm1(const Points<V>& a) {
    return Abs(a.x) + Abs(a.y) + Abs(a.z);
}

/// The gap between the triangles' projections on `axis`, times its length.
template <class V>
PLUCK_INLINE V shadow_gap(const Triangles<V>& a, const Triangles<V>& b, const Points<V>& axis) {
    const V a0 = dot(axis, a.corners[0]), a1 = dot(axis, a.corners[1]),
            a2 = dot(axis, a.corners[2]);
    const V b0 = dot(axis, b.corners[0]), b1 = dot(axis, b.corners[1]),
            b2 = dot(axis, b.corners[2]);
    return Max(Min(Min(b0, b1), b2) - Max(Max(a0, a1), a2),
               Min(Min(a0, a1), a2) - Max(Max(b0, b1), b2));
}

template <class V>
PLUCK_INLINE V gap_along(const Triangles<V>& a, const Triangles<V>& b, const Points<V>& axis) {
    return shadow_gap(a, b, axis) / Sqrt(dot(axis, axis) + Set(hn::DFromV<V>(), tiny));
}

/// The shortest step from an edge of `a` to an edge of `b`.
template <class V>
PLUCK_INLINE Points<V> shortest_edge_step(const Triangles<V>& a, const Triangles<V>& b) {
    const hn::DFromV<V> d;
    const V least = Set(d, tiny), one = Set(d, 1);
    const Points<V> b_edges[3] = {b.edge(0), b.edge(1), b.edge(2)};
    V b_squares[3], b_inverses[3];
    for (int j = 0; j < 3; ++j) {
        b_squares[j] = dot(b_edges[j], b_edges[j]);
        b_inverses[j] = one / Max(b_squares[j], least);
    }
    Points<V> best = b.corners[0] - a.corners[0];
    V best_square = dot(best, best);
    for (int i = 0; i < 3; ++i) {
        const Points<V> u = a.edge(i);
        const V uu = dot(u, u), inverse = one / Max(uu, least);
#pragma GCC unroll 3
        for (int j = 0; j < 3; ++j) {
            const Points<V>&v = b_edges[j], w = b.corners[j] - a.corners[i];
            const V uv = dot(u, v), uw = dot(u, w), vw = dot(v, w), vv = b_squares[j];
            // Where the lines come nearest, and from there to each segment in turn.
            const V on_line = MulSub(uw, vv, uv * vw) / Max(MulSub(uu, vv, uv * uv), least);
            const V t = clamp_to_unit(MulSub(uv, clamp_to_unit(on_line), vw) * b_inverses[j]);
            const V s = clamp_to_unit(MulAdd(uv, t, uw) * inverse);
            const Points<V> step = advance(advance(w, v, t), u, Neg(s));
            const V square = dot(step, step);
            best = select(square < best_square, step, best);
            best_square = Min(square, best_square);
        }
    }
    return best;
}

template <class V>
PLUCK_INLINE V face_gaps(const Triangles<V>& a, const Triangles<V>& b) {
    return Max(gap_along(a, b, a.normal()), gap_along(a, b, b.normal()));
}

template <class V>
PLUCK_INLINE V edge_gaps(const Triangles<V>& a, const Triangles<V>& b) {
    return gap_along(a, b, shortest_edge_step(a, b));
}

/// Nearly the distance, for triangles that are small beside it.
template <class V>
PLUCK_INLINE V centroid_gaps(const Triangles<V>& a, const Triangles<V>& b) {
    return gap_along(a, b, b.corner_sum() - a.corner_sum());
}

/// The distance, but for rounding, and at most zero for triangles that touch. The nearest points
/// are on two edges or else one is inside a face, so one of three directions shows the whole gap.
template <class V>
PLUCK_INLINE V triangle_gaps(const Triangles<V>& a, const Triangles<V>& b) {
    return Max(face_gaps(a, b), edge_gaps(a, b));
}

/// A bit for each lane in `wanted` where no normal, and no direction across two edges, shows a gap
/// of more than `margin`.
template <class V>
PLUCK_INLINE std::uint32_t triangles_may_touch(const Triangles<V>& a, const Triangles<V>& b,
                                               V margin, std::uint32_t wanted) {
    const hn::DFromV<V> d;
    const V least = Set(d, tiny), zero = Zero(d);
    const Points<V> a_normal = a.normal(), b_normal = b.normal();
    V excess = Max(NegMulAdd(margin, norm1(a_normal), shadow_gap(a, b, a_normal)),
                   NegMulAdd(margin, norm1(b_normal), shadow_gap(a, b, b_normal)));
    if ((wanted & mask_bits(d, excess <= least)) == 0) return 0;

    const Points<V> a_edges[3] = {a.edge(0), a.edge(1), a.edge(2)};
    const Points<V> b_edges[3] = {b.edge(0), b.edge(1), b.edge(2)};
    const V b_slacks[3] = {margin * norm1(b_edges[0]), margin * norm1(b_edges[1]),
                           margin * norm1(b_edges[2])};
    for (int i = 0; i < 3; ++i) {
        const V a_length = norm1(a_edges[i]);
#pragma GCC unroll 3
        for (int j = 0; j < 3; ++j) {
            // Each of the two edges projects to a point, so each projection ends at the third
            // corner. The slack goes by the edges' lengths, as the rounding of their cross product
            // does.
            const Points<V> axis = cross(a_edges[i], b_edges[j]);
            const V offset = dot(axis, b.corners[j] - a.corners[i]);
            const V a_span = dot(axis, a_edges[(i + 1) % 3]);
            const V b_span = dot(axis, b_edges[(j + 1) % 3]);
            const V gap = Max(offset + Min(b_span, zero) - Max(a_span, zero),
                              Min(a_span, zero) - Max(b_span, zero) - offset);
            excess = Max(excess, NegMulAdd(a_length, b_slacks[j], gap));
        }
    }
    return wanted & mask_bits(d, excess <= least);
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
