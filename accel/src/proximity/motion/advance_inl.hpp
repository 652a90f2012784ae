// Conservative advancement in floats: a pair of boxes or triangles to each lane, each at a time of
// its own. A step lasts until the smaller of the two could reach a plane that goes with the larger.
#if defined(PLUCK_PROXIMITY_MOTION_ADVANCE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_PROXIMITY_MOTION_ADVANCE_INL
#undef PLUCK_PROXIMITY_MOTION_ADVANCE_INL
#else
#define PLUCK_PROXIMITY_MOTION_ADVANCE_INL
#endif

#include "proximity/motion/window.hpp"
#include "proximity/wide/traversal/boxes_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// Where B is in a window, at a time for each lane.
template <class V>
class LaneMoment {
public:
    PLUCK_INLINE LaneMoment(const Window& window, V time) : window_(window) {
        const V angle = time * all(window.angle), square = angle * angle;
        // Taylor's series for (1 - cos a) / a^2 and (a - sin a) / a^2, which keep their precision
        // for the tiny angles of a far pivot.
        const auto series = [&](float c0, float c1, float c2, float c3, float c4) HWY_ATTR {
            const V tail = MulAdd(MulAdd(all(c4), square, all(c3)), square, all(c2));
            return MulAdd(MulAdd(tail, square, all(c1)), square, all(c0));
        };
        const V even = series(1 / 2.f, -1 / 24.f, 1 / 720.f, -1 / 40320.f, 1 / 3628800.f);
        const V odd =
            angle * series(1 / 6.f, -1 / 120.f, 1 / 5040.f, -1 / 362880.f, 1 / 39916800.f);
        cosine_ = NegMulAdd(square, even, all(1));
        sine_ = NegMulAdd(square, odd, angle);

        const Points<V> start = broadcast(Tag(), window.velocity);
        const Points<V> gain = broadcast(Tag(), window.acceleration) * time;
        velocity_ = start + spun(gain, NegMulAdd(angle, odd, all(1)), angle * even);
        position_ = advance(broadcast(Tag(), window.position), start + spun(gain, even, odd), time);
    }

    PLUCK_INLINE Points<V> vector(const Points<V>& v) const { return spun(v, cosine_, sine_); }
    PLUCK_INLINE Points<V> point(const Points<V>& p) const { return vector(p) + position_; }

    /// What the rotation adds to the velocity over an offset.
    PLUCK_INLINE Points<V> spin(const Points<V>& offset) const {
        return {offset.y * all(-window_.angle), offset.x * all(window_.angle), all(0)};
    }

    /// Of the point that moves with B and is now at `place`.
    PLUCK_INLINE Points<V> velocity_at(const Points<V>& place) const {
        return velocity_ + spin(place - position_);
    }

    /// Bounds the acceleration along `normal` of all points within `radius` of one that has this
    /// velocity: points of A as seen from B in the lanes `of_a`, and the reverse in the others.
    template <class M>
    PLUCK_INLINE V acceleration(const Points<V>& normal, const Points<V>& velocity, V radius,
                                M of_a) const {
        const Vec3f& drift = window_.drift;
        const V angle = all(window_.angle), sign = IfThenElse(of_a, all(1), all(-1));
        const V x = MulAdd(angle, velocity.x, sign * all(drift.x));
        const V y = MulAdd(angle, velocity.y, sign * all(drift.y));
        const V growth = IfThenElseZero(of_a, all(std::abs(drift.x) + std::abs(drift.y)));
        const V whole = MulAdd(angle, MulAdd(angle, radius, growth), Sqrt(MulAdd(x, x, y * y)));
        return whole * Sqrt(MulAdd(normal.x, normal.x, normal.y * normal.y));
    }

    /// As `time_to_close` for what the gap has beyond the margin, and at most 2.
    PLUCK_INLINE V step(V gap, V rate, V acceleration) const {
        const V twice = Max(gap - all(window_.margin), all(0)) * all(2);
        const V sum = Sqrt(MulAdd(rate, rate, acceleration * twice)) + Abs(rate);
        const auto closing = rate >= all(0);
        const V time =
            IfThenElse(closing, twice, sum) / (IfThenElse(closing, sum, acceleration) + all(tiny));
        return IfThenElseZero(twice > all(0), Min(time, all(2)));
    }

private:
    using Tag = hn::DFromV<V>;

    static PLUCK_INLINE V all(float value) { return Set(Tag(), value); }

    static PLUCK_INLINE Points<V> spun(const Points<V>& v, V cosine, V sine) {
        return {MulSub(v.x, cosine, v.y * sine), MulAdd(v.y, cosine, v.x * sine), v.z};
    }

    const Window& window_;
    V cosine_, sine_;
    Points<V> position_, velocity_;
};

template <class V>
struct LaneStep {
    V time;
    /// Whether the two are far enough apart that another step is worth more than a closer look.
    hn::Mask<hn::DFromV<V>> far;
};

template <class V>
PLUCK_INLINE Points<V> unit_vectors(const Points<V>& v) {
    const hn::DFromV<V> d;
    return v * (Set(d, 1) / Sqrt(dot(v, v) + Set(d, tiny)));
}

/// Both are in the window's frame, B's as at its beginning and about its own zero.
PLUCK_INLINE LaneStep<Row> safe_step(const Boxes& a, const Boxes& start_b,
                                     const LaneMoment<Row>& now) {
    const Frames& axes = start_b.axes;
    const Boxes b{now.point(start_b.center),
                  {now.vector(axes.x), now.vector(axes.y), now.vector(axes.z)},
                  start_b.half};
    const Rows zero{row_of(0), row_of(0), row_of(0)};
    const Rows normal = unit_vectors(a.axes.combine(zero, RelativeBoxes(a, b).way_apart()));
    const auto extent = [](const Boxes& box, const Rows& axis)
                            HWY_ATTR { return dot(abs(box.axes.times(axis)), box.half); };
    const Row gap = dot(normal, b.center - a.center) - extent(a, normal) - extent(b, normal);

    const Row square_a = dot(a.half, a.half), square_b = dot(b.half, b.half);
    const RowMask a_smaller = square_a < square_b;
    const Row radius = Sqrt(Min(square_a, square_b));
    const Rows velocity = now.velocity_at(select(a_smaller, a.center, b.center));
    const Rows lever = now.spin(normal);
    const Row rate =
        IfThenElse(a_smaller, extent(a, lever), extent(b, lever)) - dot(normal, velocity);
    const Row time = now.step(gap, rate, now.acceleration(normal, velocity, radius, a_smaller));
    return {time, And(gap > radius * row_of(0.25f), time > row_of(0))};
}

template <class V>
PLUCK_INLINE LaneStep<V> safe_step(const Triangles<V>& a, const Triangles<V>& start_b,
                                   const LaneMoment<V>& now) {
    const hn::DFromV<V> d;
    const auto& [p, q, r] = start_b.corners;
    const Triangles<V> b{{now.point(p), now.point(q), now.point(r)}};
    Points<V> normal = shortest_edge_step(a, b);
    V gap = gap_along(a, b, normal);
    for (const Points<V>& face : {a.normal(), b.normal()}) {
        const V other = gap_along(a, b, face);
        normal = select(other > gap, face, normal);
        gap = Max(other, gap);
    }
    const V side = dot(normal, b.corners[0] - a.corners[0]);
    normal = unit_vectors(normal * CopySign(Set(d, 1), side));

    const auto square_radius = [](const Triangles<V>& t) HWY_ATTR {
        return Max(dot(t.edge(0), t.edge(0)), dot(t.edge(2), t.edge(2)));
    };
    const V square_a = square_radius(a), square_b = square_radius(b);
    const auto a_smaller = square_a < square_b;
    const V radius = Sqrt(Min(square_a, square_b));
    const auto velocity = [&](int i) HWY_ATTR {
        return now.velocity_at(select(a_smaller, a.corners[i], b.corners[i]));
    };
    const Points<V> first = velocity(0);
    const V rate =
        Neg(Min(dot(normal, first), Min(dot(normal, velocity(1)), dot(normal, velocity(2)))));
    const V time = now.step(gap, rate, now.acceleration(normal, first, radius, a_smaller));
    return {time, And(gap > radius * Set(d, 0.02f), time > Zero(d))};
}

/// For each of the `wanted` lanes, a time from `start` on before which its pair stays apart.
template <class Shapes, class V, class M>
PLUCK_INLINE V advance_lanes(const Shapes& a, const Shapes& b, const Window& window, V start, V end,
                             M wanted, std::uint64_t& tests) {
    constexpr int most_steps = 8;
    const hn::DFromV<V> d;
    V time = start;
    for (int steps = 0; steps < most_steps && !AllFalse(d, wanted); ++steps) {
        const LaneStep<V> step = safe_step(a, b, LaneMoment<V>(window, Min(time, end)));
        time += IfThenElseZero(wanted, step.time);
        wanted = And(wanted, And(step.far, time <= end));
        tests += hn::MaxLanes(d);
    }
    return time;
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
